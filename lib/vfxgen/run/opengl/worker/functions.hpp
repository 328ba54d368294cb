// The functions of OpenGL that the worker calls. The header gives their types, and nothing is linked.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glcorearb.h>

namespace vfxgen::opengl {

#define VFXGEN_GL_FUNCTION(name) decltype(&gl##name) name = reinterpret_cast<decltype(&gl##name)>(find("gl" #name))

struct Functions {
    PFNEGLGETPROCADDRESSPROC find;

    VFXGEN_GL_FUNCTION(ActiveTexture);
    VFXGEN_GL_FUNCTION(AttachShader);
    VFXGEN_GL_FUNCTION(BeginTransformFeedback);
    VFXGEN_GL_FUNCTION(BindBuffer);
    VFXGEN_GL_FUNCTION(BindBufferBase);
    VFXGEN_GL_FUNCTION(BindFramebuffer);
    VFXGEN_GL_FUNCTION(BindTexture);
    VFXGEN_GL_FUNCTION(BindVertexArray);
    VFXGEN_GL_FUNCTION(BlendFunc);
    VFXGEN_GL_FUNCTION(BufferData);
    VFXGEN_GL_FUNCTION(ClipControl);
    VFXGEN_GL_FUNCTION(CompileShader);
    VFXGEN_GL_FUNCTION(CreateProgram);
    VFXGEN_GL_FUNCTION(CreateShader);
    VFXGEN_GL_FUNCTION(CullFace);
    VFXGEN_GL_FUNCTION(DeleteBuffers);
    VFXGEN_GL_FUNCTION(DeleteFramebuffers);
    VFXGEN_GL_FUNCTION(DeleteProgram);
    VFXGEN_GL_FUNCTION(DeleteShader);
    VFXGEN_GL_FUNCTION(DeleteTextures);
    VFXGEN_GL_FUNCTION(DeleteVertexArrays);
    VFXGEN_GL_FUNCTION(DepthFunc);
    VFXGEN_GL_FUNCTION(DepthMask);
    VFXGEN_GL_FUNCTION(Disable);
    VFXGEN_GL_FUNCTION(DrawArraysInstanced);
    VFXGEN_GL_FUNCTION(DrawElementsInstanced);
    VFXGEN_GL_FUNCTION(Enable);
    VFXGEN_GL_FUNCTION(EnableVertexAttribArray);
    VFXGEN_GL_FUNCTION(EndTransformFeedback);
    VFXGEN_GL_FUNCTION(FramebufferTexture2D);
    VFXGEN_GL_FUNCTION(FrontFace);
    VFXGEN_GL_FUNCTION(GenBuffers);
    VFXGEN_GL_FUNCTION(GenFramebuffers);
    VFXGEN_GL_FUNCTION(GenTextures);
    VFXGEN_GL_FUNCTION(GenVertexArrays);
    VFXGEN_GL_FUNCTION(GetActiveUniform);
    VFXGEN_GL_FUNCTION(GetActiveUniformBlockName);
    VFXGEN_GL_FUNCTION(GetActiveUniformBlockiv);
    VFXGEN_GL_FUNCTION(GetError);
    VFXGEN_GL_FUNCTION(GetIntegerv);
    VFXGEN_GL_FUNCTION(GetProgramInfoLog);
    VFXGEN_GL_FUNCTION(GetProgramiv);
    VFXGEN_GL_FUNCTION(GetShaderInfoLog);
    VFXGEN_GL_FUNCTION(GetShaderiv);
    VFXGEN_GL_FUNCTION(GetString);
    VFXGEN_GL_FUNCTION(GetStringi);
    VFXGEN_GL_FUNCTION(GetUniformLocation);
    VFXGEN_GL_FUNCTION(LinkProgram);
    VFXGEN_GL_FUNCTION(MapBufferRange);
    VFXGEN_GL_FUNCTION(MemoryBarrier);
    VFXGEN_GL_FUNCTION(ProvokingVertex);
    VFXGEN_GL_FUNCTION(ReadPixels);
    VFXGEN_GL_FUNCTION(ShaderSource);
    VFXGEN_GL_FUNCTION(TexImage2D);
    VFXGEN_GL_FUNCTION(TexImage3D);
    VFXGEN_GL_FUNCTION(TexParameteri);
    VFXGEN_GL_FUNCTION(TransformFeedbackVaryings);
    VFXGEN_GL_FUNCTION(Uniform1i);
    VFXGEN_GL_FUNCTION(UniformBlockBinding);
    VFXGEN_GL_FUNCTION(UnmapBuffer);
    VFXGEN_GL_FUNCTION(UseProgram);
    VFXGEN_GL_FUNCTION(VertexAttribDivisor);
    VFXGEN_GL_FUNCTION(VertexAttribIPointer);
    VFXGEN_GL_FUNCTION(VertexAttribPointer);
    VFXGEN_GL_FUNCTION(Viewport);
};

#undef VFXGEN_GL_FUNCTION

} // namespace vfxgen::opengl
