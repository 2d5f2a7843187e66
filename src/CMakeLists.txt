# The library is every folder here but app/.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/src/app/")

add_library(gnomon_objects OBJECT ${sources})
set_target_properties(gnomon_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(gnomon_objects PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(gnomon_objects PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(gnomon_objects PUBLIC gnomon_dependencies gnomon_glad)
# Fused multiply-adds would let the portable and the SIMD search disagree about a face's sign.
target_compile_options(gnomon_objects PRIVATE -ffp-contract=off -fno-math-errno)
gnomon_warnings(gnomon_objects)

add_library(gnomon_static STATIC $<TARGET_OBJECTS:gnomon_objects> $<TARGET_OBJECTS:gnomon_glad>)
set_target_properties(gnomon_static PROPERTIES OUTPUT_NAME gnomon)
target_include_directories(gnomon_static PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(gnomon_static PRIVATE gnomon_dependencies)

add_subdirectory(app)
