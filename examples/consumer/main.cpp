// Draws fountain.vfx.hpp into a picture file. The numbered comments mark each use of what vfxgen generated.
#include "canvas.hpp"

#include <fountain.embed.hpp> // The shaders, in vfx::embedded::fountain.
#include <fountain.gen.hpp>   // The effect's structs in fountain, and their GPU layouts in fountain::host.
#include <vfx/kernels/hash.hpp>

#include <cstdio>
#include <stdexcept>

namespace {

using vfx::float2, vfx::float3, vfx::float4;
namespace host = fountain::host;

/// Your simulation goes here. These sparks are thrown upward and cool as they fall.
fountain::Particle simulate(unsigned spark) {
    const auto random = [spark](unsigned n) { return vfx::unit_float(vfx::hash_uint(vfx::uint2(spark, n))); };
    const float3 gravity(0.0f, -9.8f, 0.0f);
    const float angle = 6.2832f * random(0);
    const float spread = 2.6f * vfx::sqrt(random(1));
    const float3 launch(spread * vfx::cos(angle), 5.5f + 2.5f * random(2), spread * vfx::sin(angle));
    const float life = random(3);
    const float age = 0.06f + 1.3f * life;
    return {.color = vfx::lerp(float4(1.0f, 0.62f, 0.25f, 0.55f), float4(1.0f, 0.2f, 0.04f, 0.6f), life),
            .center = launch * age + 0.5f * gravity * age * age,
            .velocity = launch + gravity * age,
            .size = 0.05f + 0.06f * random(4)};
}

std::vector<host::Vertex> make_vertices() {
    std::vector<host::Vertex> vertices;
    for (unsigned spark = 0; spark < 900; ++spark) {
        fountain::Particle particle = simulate(spark);
        for (const float2& corner :
             {float2(0, 0), float2(0, 1), float2(1, 0), float2(1, 0), float2(0, 1), float2(1, 1)}) {
            particle.uv = corner;
            // 1. pack_vertex lays the streams out as the vertex shader reads them.
            vertices.push_back(host::pack_vertex(particle));
        }
    }
    return vertices;
}

/// A camera that looks along +z. Clip space has y up and z from 0 to w.
fountain::Camera make_camera() {
    fountain::Camera camera{};
    camera.size = float2(vfx::uint2(Canvas::size.width, Canvas::size.height));
    camera.view.position = float3(0.0f, 1.5f, -8.0f);
    const float3 eye = camera.view.position;
    const float zoom_y = 3.4f;
    const float zoom_x = zoom_y * camera.size.y / camera.size.x;
    const float depth = camera.far_plane / (camera.far_plane - camera.near_plane);
    camera.view_projection = vfx::float4x4(float4(zoom_x, 0.0f, 0.0f, -zoom_x * eye.x), //
                                           float4(0.0f, zoom_y, 0.0f, -zoom_y * eye.y),
                                           float4(0.0f, 0.0f, depth, -depth * (eye.z + camera.near_plane)),
                                           float4(0.0f, 0.0f, 1.0f, -eye.z));
    return camera;
}

struct Block {
    unsigned slot;
    VkBuffer buffer;
};

template <class Stored> Block upload_block(Canvas& canvas, unsigned slot, const Stored& stored) {
    return {slot, canvas.upload(std::as_bytes(std::span(&stored, 1)), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT)};
}

struct Bindings {
    VkPipelineLayout layout;
    VkDescriptorSet set;
};

Bindings bind_blocks(Canvas& canvas, const std::vector<Block>& blocks) {
    constexpr VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    const auto count = static_cast<uint32_t>(blocks.size());
    std::vector<VkDescriptorSetLayoutBinding> slots;
    for (const Block& block : blocks) {
        slots.push_back({block.slot, type, 1, VK_SHADER_STAGE_ALL_GRAPHICS, nullptr});
    }
    VkDescriptorSetLayout set_layout = canvas.create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                                                     {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                      .bindingCount = count,
                                                      .pBindings = slots.data()});
    const VkDescriptorPoolSize room = {type, count};
    VkDescriptorPool pool = canvas.create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                           .maxSets = 1,
                                           .poolSizeCount = 1,
                                           .pPoolSizes = &room});
    const VkDescriptorSetAllocateInfo allocation = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                                    &set_layout};
    VkDescriptorSet set{};
    check(vkAllocateDescriptorSets(canvas.device(), &allocation, &set));
    for (const Block& block : blocks) {
        const VkDescriptorBufferInfo buffer = {block.buffer, 0, VK_WHOLE_SIZE};
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = set,
                                            .dstBinding = block.slot,
                                            .descriptorCount = 1,
                                            .descriptorType = type,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(canvas.device(), 1, &write, 0, nullptr);
    }
    return {
        canvas.create(
            vkCreatePipelineLayout, vkDestroyPipelineLayout,
            {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set_layout}),
        set};
}

VkFormat vulkan_format(vfx::host::Format format) {
    switch (format) {
    case vfx::host::Format::float1:
        return VK_FORMAT_R32_SFLOAT;
    case vfx::host::Format::float2:
        return VK_FORMAT_R32G32_SFLOAT;
    case vfx::host::Format::float3:
        return VK_FORMAT_R32G32B32_SFLOAT;
    case vfx::host::Format::float4:
        return VK_FORMAT_R32G32B32A32_SFLOAT;
    case vfx::host::Format::uint1:
        return VK_FORMAT_R32_UINT;
    }
    return VK_FORMAT_UNDEFINED;
}

VkPipelineShaderStageCreateInfo make_stage(Canvas& canvas, VkShaderStageFlagBits stage,
                                           std::span<const uint32_t> code) {
    VkShaderModule shader = canvas.create(
        vkCreateShaderModule, vkDestroyShaderModule,
        {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()});
    return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage,
            .module = shader,
            .pName = "main"};
}

VkPipeline make_pipeline(Canvas& canvas, VkPipelineLayout layout) {
    // 2. EMBED put the SPIR-V of each stage into the program.
    const VkPipelineShaderStageCreateInfo stages[] = {
        make_stage(canvas, VK_SHADER_STAGE_VERTEX_BIT, vfx::embedded::fountain::vert_spv),
        make_stage(canvas, VK_SHADER_STAGE_FRAGMENT_BIT, vfx::embedded::fountain::frag_spv)};

    // 3. The attribute table describes host::Vertex.
    const VkVertexInputBindingDescription binding = {0, sizeof(host::Vertex), VK_VERTEX_INPUT_RATE_VERTEX};
    std::vector<VkVertexInputAttributeDescription> attributes;
    for (const vfx::host::Attribute& attribute : host::attributes) {
        attributes.push_back({attribute.location, binding.binding, vulkan_format(attribute.format), attribute.offset});
    }
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = static_cast<uint32_t>(attributes.size()),
        .pVertexAttributeDescriptions = attributes.data()};

    // The effect's VFX_BLEND(One, One) and VFX_CULL(Off). An engine would read them from fountain.json.
    const VkPipelineColorBlendAttachmentState additive = {
        .blendEnable = VK_TRUE,
        .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor = VK_BLEND_FACTOR_ONE,
        .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT};
    const VkPipelineColorBlendStateCreateInfo blend = {.sType =
                                                           VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                       .attachmentCount = 1,
                                                       .pAttachments = &additive};
    const VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = VK_CULL_MODE_NONE,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1.0f};

    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkViewport viewport = {0, 0, Canvas::size.width, Canvas::size.height, 0, 1};
    const VkRect2D scissor = {{0, 0}, Canvas::size};
    const VkPipelineViewportStateCreateInfo view = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &viewport, 1, &scissor};
    const VkPipelineMultisampleStateCreateInfo samples = {.sType =
                                                              VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                          .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineRenderingCreateInfo targets = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                   .colorAttachmentCount = 1,
                                                   .pColorAttachmentFormats = &Canvas::format};
    const VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = &targets,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &view,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &samples,
                                               .pColorBlendState = &blend,
                                               .layout = layout};
    VkPipeline pipeline{};
    check(vkCreateGraphicsPipelines(canvas.device(), VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
    return canvas.own(pipeline, vkDestroyPipeline);
}

void draw_fountain(const std::string& path) {
    Canvas canvas;

    // 4. Parameters start at the defaults in the effect. `pack` adds the GPU's padding, and `Slot` has the bindings.
    fountain::Params params;
    params.stretch.velocity_scale = 0.06f;
    const Bindings bindings = bind_blocks(canvas, {upload_block(canvas, host::Slot::camera, host::pack(make_camera())),
                                                   upload_block(canvas, host::Slot::params, host::pack(params))});

    const std::vector<host::Vertex> vertices = make_vertices();
    VkBuffer vertex_buffer = canvas.upload(std::as_bytes(std::span(vertices)), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    VkPipeline pipeline = make_pipeline(canvas, bindings.layout);
    const auto record = [&](VkCommandBuffer commands) {
        constexpr VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
        const VkDeviceSize offset = 0;
        vkCmdBindPipeline(commands, graphics, pipeline);
        vkCmdBindDescriptorSets(commands, graphics, bindings.layout, 0, 1, &bindings.set, 0, nullptr);
        vkCmdBindVertexBuffers(commands, 0, 1, &vertex_buffer, &offset);
        vkCmdDraw(commands, static_cast<uint32_t>(vertices.size()), 1, 0, 0);
    };
    canvas.draw(record, path);
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: fountain OUT.ppm\n", stderr);
        return 2;
    }
    try {
        draw_fountain(argv[1]);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 1;
    }
    return 0;
}
