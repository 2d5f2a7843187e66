cmake_minimum_required(VERSION 3.25)

file(STRINGS src/gnomon.h version REGEX "^#define GN_VERSION_")
string(REGEX MATCHALL "[0-9]+" version "${version}")
list(JOIN version . version)
project(Gnomon VERSION ${version} LANGUAGES C DESCRIPTION "Exact planar shadows for OpenGL 3.3")

option(GNOMON_TESTS "Build the tests, which need cmocka and Embree" OFF)
option(GNOMON_STRICT "Treat warnings as errors" OFF)
option(GNOMON_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

include(cmake/warnings.cmake)
add_subdirectory(third_party)
add_subdirectory(src)

if(GNOMON_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
