# Installs a prefix whose files name each other by relative paths only, so that it can be moved.
include(CMakePackageConfigHelpers)

set(fortran_dir "${data_dir}/sbc-cubature/fortran")

file(STRINGS fortran/sources.txt fortran_sources)
list(TRANSFORM fortran_sources PREPEND "\${fortrandir}/" OUTPUT_VARIABLE pc_fortran_sources)
list(JOIN pc_fortran_sources " " pc_fortran_sources)
foreach(dir library_dir include_dir fortran_dir)
  cmake_path(ABSOLUTE_PATH ${dir} BASE_DIRECTORY "\${prefix}" OUTPUT_VARIABLE pc_${dir})
endforeach()
file(RELATIVE_PATH prefix_from_pkgconfig "${full_library_dir}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig "${prefix_from_pkgconfig}")
configure_file(cmake/sbc-cubature.pc.in sbc-cubature.pc @ONLY)

configure_package_config_file(cmake/sbcConfig.cmake.in config/sbcConfig.cmake
  INSTALL_DESTINATION "${library_dir}/cmake/sbc" PATH_VARS library_dir include_dir fortran_dir)
write_basic_package_version_file(config/sbcConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(FILES "${libraries}/${SBC_LINK_NAME}" "${libraries}/libsbc.a" DESTINATION "${library_dir}")
install(DIRECTORY include/ DESTINATION "${include_dir}")
install(DIRECTORY fortran/ DESTINATION "${fortran_dir}")
install(FILES README.md CITATION.cff DESTINATION "${doc_dir}")
# The manual links to the header and the examples by their places in the checkout.
install(DIRECTORY docs include c_examples cpp_examples DESTINATION "${doc_dir}")
install(DIRECTORY fortran/examples DESTINATION "${doc_dir}/fortran")
install(DIRECTORY python/examples DESTINATION "${doc_dir}/python")
install(FILES "${PROJECT_BINARY_DIR}/sbc-cubature.pc" DESTINATION "${library_dir}/pkgconfig")
install(FILES cmake/sbcTargets.cmake "${PROJECT_BINARY_DIR}/config/sbcConfig.cmake"
              "${PROJECT_BINARY_DIR}/config/sbcConfigVersion.cmake" DESTINATION "${library_dir}/cmake/sbc")
