# The targets of libsbc, the same for a source tree and for an installed prefix.

if(APPLE)
  set(SBC_LINK_NAME libsbc.dylib)
  set(SBC_SONAME libsbc.0.dylib)
  # CMake gives a program a run path only to a library that is named so.
  set(SBC_LOAD_NAME @rpath/${SBC_SONAME})
else()
  set(SBC_LINK_NAME libsbc.so)
  set(SBC_SONAME libsbc.so.0)
  set(SBC_LOAD_NAME ${SBC_SONAME})
endif()

# One compiler cannot read another's .mod files, so the Fortran modules are compiled in the consumer's build.
function(sbc_add_fortran_target name library source_dir)
  file(STRINGS "${source_dir}/sources.txt" sources)
  list(TRANSFORM sources PREPEND "${source_dir}/")
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/sbc_${name}_modules")
  file(MAKE_DIRECTORY "${modules}")
  add_library(sbc_${name} STATIC EXCLUDE_FROM_ALL ${sources})
  # Not an alias: a library that links an alias cannot be exported without the target behind it.
  add_library(sbc::${name} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(sbc::${name} INTERFACE sbc_${name})
  set_target_properties(sbc_${name} PROPERTIES
    Fortran_FORMAT FREE Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(sbc_${name} PUBLIC "${modules}")
  # Without -frecursive, gfortran's run-time checks take a second thread for a recursive call.
  # The other two flags undo a legacy code's -fno-automatic and -std=f95.
  target_compile_options(sbc_${name} PRIVATE "$<$<Fortran_COMPILER_ID:GNU>:-frecursive;-fautomatic;-std=gnu>")
  target_link_libraries(sbc_${name} PUBLIC ${library})
endfunction()

# A further argument GLOBAL makes the imported targets visible in parent directories.
function(sbc_add_targets library_dir include_dir fortran_dir)
  if(NOT TARGET sbc::sbc)
    add_library(sbc::sbc SHARED IMPORTED ${ARGN})
    set_target_properties(sbc::sbc PROPERTIES
      IMPORTED_LOCATION "${library_dir}/${SBC_SONAME}" IMPORTED_SONAME ${SBC_LOAD_NAME}
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
    add_library(sbc::static STATIC IMPORTED ${ARGN})
    set_target_properties(sbc::static PROPERTIES
      IMPORTED_LOCATION "${library_dir}/libsbc.a" INTERFACE_LINK_LIBRARIES "pthread;dl;m"
      INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  endif()
  if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET sbc::fortran)
    sbc_add_fortran_target(fortran sbc::sbc "${fortran_dir}")
    sbc_add_fortran_target(fortran_static sbc::static "${fortran_dir}")
  endif()
endfunction()
