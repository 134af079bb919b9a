# Builds libsbc with cargo. It serves as a top-level project, and under add_subdirectory or FetchContent.
cmake_minimum_required(VERSION 3.21)

# Cargo.toml is the one source of the version.
file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(sbc VERSION ${version} LANGUAGES NONE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)

option(SBC_INSTALL "Install libsbc" ${PROJECT_IS_TOP_LEVEL})
option(SBC_INSTALL_RUNTIME "Install the shared library with a parent project, whose programs then find it" ON)
set(SBC_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

include(cmake/cargo.cmake)
include(cmake/sbcTargets.cmake)
cmake_path(APPEND SBC_CARGO_TARGET_DIR ${rust_target} release OUTPUT_VARIABLE built)
set(libraries "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${libraries}")

# Cargo knows when there is nothing to do.
add_custom_target(sbc_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment} sh tools/build.sh "${SBC_CARGO_TARGET_DIR}" ${rust_target}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${SBC_LINK_NAME}" "${libraries}/${SBC_SONAME}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/libsbc.a" "${libraries}/libsbc.a"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${SBC_SONAME} "${libraries}/${SBC_LINK_NAME}"
  BYPRODUCTS "${libraries}/${SBC_SONAME}" "${libraries}/libsbc.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building libsbc with cargo"
  USES_TERMINAL VERBATIM)

sbc_add_targets("${libraries}" "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/fortran" GLOBAL)
add_dependencies(sbc::sbc sbc_build)
add_dependencies(sbc::static sbc_build)

include(cmake/folders.cmake)
if(SBC_INSTALL OR SBC_INSTALL_RUNTIME)
  install(PROGRAMS "${libraries}/${SBC_SONAME}" DESTINATION "${library_dir}")
  install(FILES LICENSE-MIT LICENSE-APACHE "${built}/THIRD-PARTY-NOTICES.txt" DESTINATION "${doc_dir}")
endif()
if(SBC_INSTALL_RUNTIME AND NOT PROJECT_IS_TOP_LEVEL)
  include(cmake/run_path.cmake)
endif()
if(SBC_INSTALL)
  include(cmake/install.cmake)
endif()
