#version 330 core

#include "material.glsl"

void main() {
    gn_cut_holes();
}
