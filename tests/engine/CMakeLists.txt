add_library(gnomon_test_bench STATIC bench.c)
target_link_libraries(gnomon_test_bench PUBLIC gnomon_test_support)

gnomon_test(shader_text)
gnomon_test(programs gnomon_test_bench)
gnomon_test(canvas gnomon_test_bench)

# The build fails if glslangValidator refuses a built-in shader or an example's hooks.
find_program(GNOMON_GLSLANG glslangValidator REQUIRED DOC "Debian: glslang-tools")
add_executable(write_shaders write_shaders.c)
target_link_libraries(write_shaders PRIVATE gnomon_test_support)
file(GLOB hook_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/shaders/*.glsl)
set(assembled ${CMAKE_CURRENT_BINARY_DIR}/shaders)
add_custom_command(OUTPUT shaders.valid DEPENDS write_shaders ${hook_files}
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${assembled}
  COMMAND write_shaders ${assembled} ${hook_files}
  COMMAND ${CMAKE_COMMAND} -DVALIDATOR=${GNOMON_GLSLANG} -DFOLDER=${assembled}
          -P ${PROJECT_SOURCE_DIR}/cmake/validate_shaders.cmake
  COMMAND ${CMAKE_COMMAND} -E touch shaders.valid
  COMMENT "Validating the shaders" VERBATIM)
add_custom_target(validate_shaders ALL DEPENDS shaders.valid)
