# Finds cargo, and what it must be told to build for the machine that CMake builds for.
# It sets rust_target, which is empty for this machine, and cargo_environment.

find_program(SBC_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH
  DOC "Rust's build tool")
execute_process(COMMAND "${CMAKE_COMMAND}" -E env "CARGO=${SBC_CARGO}" sh "${PROJECT_SOURCE_DIR}/tools/check_cargo.sh"
  RESULT_VARIABLE is_unfit ERROR_VARIABLE complaint ERROR_STRIP_TRAILING_WHITESPACE)
if(is_unfit)
  # So that the next run finds a new one. The blank keeps CMake from wrapping the line.
  unset(SBC_CARGO CACHE)
  message(FATAL_ERROR " ${complaint}")
endif()

set(SBC_CARGO_TARGET "" CACHE STRING "Rust's name of the machine to build for; by default it follows the toolchain")
set(rust_target "${SBC_CARGO_TARGET}")
if(NOT rust_target AND (CMAKE_CROSSCOMPILING OR CMAKE_OSX_ARCHITECTURES))
  string(TOLOWER "${CMAKE_SYSTEM_PROCESSOR}" processor)
  if(APPLE AND CMAKE_OSX_ARCHITECTURES)
    set(processor "${CMAKE_OSX_ARCHITECTURES}")
  endif()
  set(rust_name_arm64 aarch64)
  set(rust_name_aarch64 aarch64)
  set(rust_name_amd64 x86_64)
  set(rust_name_x86_64 x86_64)
  set(rust_name_ppc64le powerpc64le)
  set(rust_name_riscv64 riscv64gc)
  set(rust_name_Linux unknown-linux-gnu)
  set(rust_name_CrayLinuxEnvironment unknown-linux-gnu)
  set(rust_name_Darwin apple-darwin)
  if(NOT DEFINED "rust_name_${processor}" OR NOT DEFINED "rust_name_${CMAKE_SYSTEM_NAME}")
    message(FATAL_ERROR " Set SBC_CARGO_TARGET to Rust's name for ${CMAKE_SYSTEM_NAME} on '${processor}'.")
  endif()
  set(rust_target "${rust_name_${processor}}-${rust_name_${CMAKE_SYSTEM_NAME}}")
  if(CMAKE_C_COMPILER MATCHES "musl[^/]*$")
    string(REGEX REPLACE "gnu$" musl rust_target "${rust_target}")
  endif()
endif()

# Cargo's job server is not make's, so it must not see MAKEFLAGS.
set(cargo_environment --unset=MAKEFLAGS --unset=MFLAGS "CARGO=${SBC_CARGO}")
if(rust_target)
  # The toolchain's linker and binutils are found with a language.
  enable_language(C)
  string(MAKE_C_IDENTIFIER "${rust_target}" key)
  string(TOUPPER "${key}" upper_key)
  list(APPEND cargo_environment "CARGO_TARGET_${upper_key}_LINKER=${CMAKE_C_COMPILER}" "CC_${key}=${CMAKE_C_COMPILER}"
    "LD=${CMAKE_LINKER}" "AR=${CMAKE_AR}" "OBJCOPY=${CMAKE_OBJCOPY}" "READELF=${CMAKE_READELF}")
endif()
