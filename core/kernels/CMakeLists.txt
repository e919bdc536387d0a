cmake_minimum_required(VERSION 3.18)
project(molpeel_kernels LANGUAGES CXX)

option(MOLPEEL_STRICT "Treat compiler warnings as errors" OFF)
option(MOLPEEL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Every .cpp in a folder here goes into the one extension, molpeel.kernels._native.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN molpeel ${sources})
target_include_directories(_native PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(_native PRIVATE Threads::Threads)
if(MSVC)
  target_compile_options(_native PRIVATE /W3 /utf-8 /fp:precise)
else()
  # Double-double arithmetic needs every product rounded by itself: no fused multiply-add.
  target_compile_options(_native PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                                         -fno-math-errno -fno-trapping-math)
  if(MOLPEEL_STRICT)
    target_compile_options(_native PRIVATE -Werror)
  endif()
  if(MOLPEEL_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(_native PRIVATE ${sanitizers} -g -D_GLIBCXX_ASSERTIONS)
    target_link_options(_native PRIVATE ${sanitizers})
  endif()
endif()
install(TARGETS _native LIBRARY DESTINATION molpeel/kernels)
