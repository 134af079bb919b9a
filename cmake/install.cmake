# Installs a prefix whose files name each other by relative paths only, so that it can be moved.
include(CMakePackageConfigHelpers)

# GNUInstallDirs needs a compiled language, which this project does without.
function(sbc_install_dir variable setting default)
  if(CMAKE_INSTALL_${setting})
    set(${variable} "${CMAKE_INSTALL_${setting}}" PARENT_SCOPE)
  else()
    set(${variable} ${default} PARENT_SCOPE)
  endif()
endfunction()
sbc_install_dir(library_dir LIBDIR lib)
sbc_install_dir(include_dir INCLUDEDIR include)
sbc_install_dir(data_dir DATADIR share)
set(fortran_dir "${data_dir}/sbc-cubature/fortran")

file(STRINGS fortran/sources.txt fortran_sources)
list(TRANSFORM fortran_sources PREPEND "\${fortrandir}/" OUTPUT_VARIABLE pc_fortran_sources)
list(JOIN pc_fortran_sources " " pc_fortran_sources)
foreach(dir library_dir include_dir fortran_dir)
  cmake_path(ABSOLUTE_PATH ${dir} BASE_DIRECTORY "\${prefix}" OUTPUT_VARIABLE pc_${dir})
endforeach()
cmake_path(ABSOLUTE_PATH library_dir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE full_library_dir)
file(RELATIVE_PATH prefix_from_pkgconfig "${full_library_dir}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig "${prefix_from_pkgconfig}")
configure_file(cmake/sbc-cubature.pc.in sbc-cubature.pc @ONLY)

configure_package_config_file(cmake/sbcConfig.cmake.in config/sbcConfig.cmake
  INSTALL_DESTINATION "${library_dir}/cmake/sbc" PATH_VARS library_dir include_dir fortran_dir)
write_basic_package_version_file(config/sbcConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(PROGRAMS "${libraries}/${SBC_SONAME}" DESTINATION "${library_dir}")
install(FILES "${libraries}/${SBC_LINK_NAME}" "${libraries}/libsbc.a" DESTINATION "${library_dir}")
install(FILES include/sbc.h DESTINATION "${include_dir}")
install(DIRECTORY fortran/ DESTINATION "${fortran_dir}")
install(FILES README.md LICENSE-MIT LICENSE-APACHE DESTINATION "${data_dir}/doc/sbc-cubature")
# The manual links to the header and the examples by their places in the checkout.
install(DIRECTORY docs include c_examples DESTINATION "${data_dir}/doc/sbc-cubature")
install(DIRECTORY fortran/examples DESTINATION "${data_dir}/doc/sbc-cubature/fortran")
install(FILES "${PROJECT_BINARY_DIR}/sbc-cubature.pc" DESTINATION "${library_dir}/pkgconfig")
install(FILES cmake/sbcTargets.cmake "${PROJECT_BINARY_DIR}/config/sbcConfig.cmake"
              "${PROJECT_BINARY_DIR}/config/sbcConfigVersion.cmake" DESTINATION "${library_dir}/cmake/sbc")
