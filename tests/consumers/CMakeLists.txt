# A user's project. The tests copy it out of the checkout, beside the first examples.
#   USES      its languages, among C, CXX and Fortran
#   FROM_GIT  a URL for FetchContent; FROM_DIR, a folder for add_subdirectory; with neither, find_package
#   LEGACY    whether it also has a fixed-form program, and exports a library
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES ${USES})
set(CMAKE_CXX_STANDARD 17)

if(FROM_GIT)
  include(FetchContent)
  FetchContent_Declare(sbc GIT_REPOSITORY "${FROM_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(sbc)
elseif(FROM_DIR)
  add_subdirectory("${FROM_DIR}" sbc)
else()
  find_package(sbc 0.1 REQUIRED)
  find_package(sbc REQUIRED) # as when two parts of a project both ask
endif()

function(add_pair language source shared static)
  if(language IN_LIST USES)
    add_executable(${language}_shared ${source})
    target_link_libraries(${language}_shared PRIVATE ${shared})
    install(TARGETS ${language}_shared)
    add_executable(${language}_static ${source})
    target_link_libraries(${language}_static PRIVATE ${static})
  endif()
endfunction()

add_pair(C first_integral.c sbc::sbc sbc::static)
add_pair(CXX first_integral.cpp sbc::sbc sbc::static)
add_pair(Fortran first_integral.f90 sbc::fortran sbc::fortran_static)

if(LEGACY)
  add_library(solver STATIC first_integral.f90)
  target_link_libraries(solver PUBLIC sbc::fortran)
  install(TARGETS solver EXPORT solver ARCHIVE DESTINATION lib)
  install(EXPORT solver DESTINATION lib/cmake/solver)
  add_executable(legacy legacy.f)
  target_link_libraries(legacy PRIVATE sbc::fortran)
endif()
