# Builds libsbc with cargo. It serves as a top-level project, and under add_subdirectory or FetchContent.
cmake_minimum_required(VERSION 3.21)

# Cargo.toml is the one source of the version.
file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(sbc VERSION ${version} LANGUAGES NONE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)

option(SBC_INSTALL "Install libsbc" ${PROJECT_IS_TOP_LEVEL})
set(SBC_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
find_program(SBC_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" DOC "Rust's build tool")
if(NOT SBC_CARGO)
  message(FATAL_ERROR "Building libsbc needs cargo, which rustup installs. A binary tarball of libsbc needs no Rust.")
endif()

include(cmake/sbcTargets.cmake)
set(built "${SBC_CARGO_TARGET_DIR}/release")
set(libraries "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${libraries}")

# Cargo knows when there is nothing to do. Its job server is not make's, so it must not see MAKEFLAGS.
add_custom_target(sbc_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
          "${SBC_CARGO}" build --locked --release --target-dir "${SBC_CARGO_TARGET_DIR}"
  COMMAND sh tools/seal_archive.sh "${built}"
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

if(SBC_INSTALL)
  include(cmake/install.cmake)
endif()
