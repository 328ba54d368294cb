add_executable(vfxgen-opengl main.cpp)
target_link_libraries(vfxgen-opengl PRIVATE vfxgen_worker)
# vfxgen looks for it beside its precompiled headers.
set_target_properties(vfxgen-opengl PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/../lib/vfxgen")
add_dependencies(vfxgen vfxgen-opengl)
