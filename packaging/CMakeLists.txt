# Installing, and the Debian package. An installed tree still works after it is moved.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Gnomon)
foreach(name IN LISTS GNOMON_LINK_NAMES)
  target_link_libraries(gnomon_static INTERFACE $<INSTALL_INTERFACE:${name}>)
endforeach()
install(TARGETS gnomon_shared gnomon_static EXPORT Gnomon
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${PROJECT_SOURCE_DIR}/src/gnomon.h TYPE INCLUDE)
install(EXPORT Gnomon NAMESPACE Gnomon:: FILE GnomonConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(GnomonConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/GnomonConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${pc_prefix}")
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
list(TRANSFORM GNOMON_LINK_NAMES PREPEND -l OUTPUT_VARIABLE pc_private)
list(JOIN pc_private " " pc_private)
configure_file(gnomon.pc.in gnomon.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gnomon.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET gnomon)
  install(TARGETS gnomon)
endif()

# The licence and the notices go where Debian looks for them.
set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/gnomon)
set(notices ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/NOTICES.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${notices})
file(READ ${PROJECT_SOURCE_DIR}/LICENSE licence_text)
file(READ ${PROJECT_SOURCE_DIR}/NOTICES.md notices_text)
file(CONFIGURE OUTPUT copyright CONTENT "@licence_text@\n@notices_text@" @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright DESTINATION ${doc_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/docs
        DESTINATION ${doc_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME gnomon)
  set(CPACK_PACKAGE_CONTACT "The Gnomon project" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY ${PROJECT_DESCRIPTION})
  set(CPACK_PACKAGE_DESCRIPTION "A scene viewer, a shader lab and a small C engine, built around
the planar shadow matrix. This package has the program, the libraries and the header.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  # What is loaded at run time, which dpkg-shlibdeps cannot see.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libassimp5, libgl1, libgl1-mesa-dri")
  include(CPack)
endif()
