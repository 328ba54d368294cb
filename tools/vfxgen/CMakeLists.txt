file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vfxgen ${sources})
add_executable(vfxgen::vfxgen ALIAS vfxgen)
target_link_libraries(vfxgen PRIVATE vfxgen_verify vfxgen_preview vfxgen_unity CLI11::CLI11)
target_compile_definitions(vfxgen PRIVATE VFXGEN_VERSION="${PROJECT_VERSION}")
# One translation unit compiles CLI11 once.
set_target_properties(vfxgen PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_custom_command(TARGET vfxgen POST_BUILD COMMAND vfxgen precompile VERBATIM)
