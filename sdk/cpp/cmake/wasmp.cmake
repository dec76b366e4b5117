# The toolchain for wasmp packages. `wasmp cpp toolchain` prints the file that includes this one:
#
#   cmake -B build --toolchain "$(wasmp cpp toolchain)" -DWASMP_PACKAGES=my_library
#
# Shared libraries become static ones. Each that WASMP_PACKAGES lists, or that the project passes
# to wasmp_add_package, is linked with all that it needs into build/NAME.wasm.
cmake_minimum_required(VERSION 3.21)

get_filename_component(WASMP_SDK "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH "${WASMP_SDK}")
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

foreach(language C CXX)
    set(CMAKE_${language}_COMPILER "${WASMP_CLANG}")
    set(CMAKE_${language}_FLAGS_INIT "\"--config=${WASMP_SDK}/compile.cfg\"")
    # The linker needs no index of an archive, so any `ar` will do.
    set(CMAKE_${language}_CREATE_STATIC_LIBRARY
        "<CMAKE_COMMAND> -E rm -f <TARGET>" "<CMAKE_AR> qcS <TARGET> <OBJECTS>")
    set(CMAKE_${language}_LINK_EXECUTABLE
        "\"${WASMP_COMMAND}\" cpp link --sdk \"${WASMP_SDK}\" --out <TARGET> -- <LINK_FLAGS> <OBJECTS> <LINK_LIBRARIES>")
endforeach()

# Links the library that defines Initialise and Finalise into NAME.wasm, as the target NAME_wasm.
function(wasmp_add_package name library)
    add_executable(${name}_wasm "${WASMP_SDK}/src/name.cpp")
    target_compile_definitions(${name}_wasm PRIVATE "WASMP_PACKAGE=\"${name}\"")
    # As in a shared library, every object counts, even one that only has static constructors.
    target_link_libraries(${name}_wasm PRIVATE -Wl,--whole-archive ${library} -Wl,--no-whole-archive)
    set_target_properties(${name}_wasm PROPERTIES
        OUTPUT_NAME ${name} SUFFIX .wasm RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}")
endfunction()

function(wasmp_add_listed_packages)
    foreach(library IN LISTS WASMP_PACKAGES)
        if(NOT TARGET ${library})
            message(FATAL_ERROR "WASMP_PACKAGES names `${library}`, which is not a target")
        elseif(NOT TARGET ${library}_wasm)
            wasmp_add_package(${library} ${library})
        endif()
    endforeach()
endfunction()

cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL wasmp_add_listed_packages)
