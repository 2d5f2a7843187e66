# CTest reads this, and the tests inherit it. Up to GCC 13, the leak checker now and then misreads a
# driver's thread-local storage and crashes. It finds that storage without this guess too.
set(ENV{ASAN_OPTIONS} "detect_leaks=1:intercept_tls_get_addr=0:$ENV{ASAN_OPTIONS}")
set(ENV{UBSAN_OPTIONS} "print_stacktrace=1:$ENV{UBSAN_OPTIONS}")
