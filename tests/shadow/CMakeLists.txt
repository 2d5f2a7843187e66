add_library(gnomon_test_meshes STATIC meshes.c)
target_link_libraries(gnomon_test_meshes PUBLIC gnomon_test_support)

gnomon_test(matrix)
gnomon_test(outline gnomon_test_meshes)
gnomon_test(caster gnomon_test_meshes)
gnomon_test(samples)
