add_library(gnomon_test_bench STATIC bench.c)
target_link_libraries(gnomon_test_bench PUBLIC gnomon_test_support)

gnomon_test(shader_text)
gnomon_test(programs gnomon_test_bench)
gnomon_test(canvas gnomon_test_bench)
