#version 330 core

uniform float u_weight;

out vec4 o_value;

void main() {
    o_value = vec4(u_weight);
}
