// Runs the frame of embers.vfx.hpp for two seconds, and draws it into a picture file. Every slot, size, count and
// barrier comes from the tables that vfxgen generated.
#include "camera.hpp"
#include "canvas.hpp"

#include <embers.embed.hpp>
#include <embers.gen.hpp>

#include <cstdio>
#include <map>

namespace {

namespace host = embers::host;
namespace shaders = vfx::embedded::embers;

constexpr unsigned steps = 120;

class Frame {
  public:
    explicit Frame(Canvas& canvas) : canvas_(canvas) {
        // 1. The table of buffers gives their sizes. A frame starts from zeros.
        for (const vfx::host::Storage& storage : host::buffers) {
            add(storage.slot, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VkDeviceSize{storage.stride} * storage.count);
        }
        add(host::Slot::camera, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, sizeof(host::Camera));
        add(host::Slot::tick, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, sizeof(host::FrameStep));
        add(host::pass_slot, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, sizeof(vfx::uint4));
        bindings_ = canvas.bind(list_);

        // 2. EMBED lists the compute shaders in the order of the passes.
        for (const std::span<const uint32_t> code : shaders::passes_spv) {
            const VkComputePipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                                      .stage = canvas.stage(VK_SHADER_STAGE_COMPUTE_BIT, code),
                                                      .layout = bindings_.layout};
            VkPipeline pipeline{};
            check(vkCreateComputePipelines(canvas.device(), VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
            kernels_.push_back(canvas.own(pipeline, vkDestroyPipeline));
        }
    }

    /// 3. The passes that run at the start, or those of a step.
    void run(VkCommandBuffer commands, bool is_start, const embers::FrameStep& tick) const {
        update(commands, host::Slot::camera, host::pack(make_camera<embers::Camera>()));
        update(commands, host::Slot::tick, host::pack(tick));
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, bindings_.layout, 0, 1, &bindings_.set, 0,
                                nullptr);
        for (std::size_t i = 0; i < kernels_.size(); ++i) {
            if (host::passes[i].is_start == is_start) {
                vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernels_[i]);
                dispatch(commands, host::passes[i]);
            }
        }
    }

    /// 4. A buffer gives the size of the draw.
    void draw(const std::string& path) const {
        VkPipeline pipeline =
            canvas_.graphics_pipeline(bindings_.layout, shaders::vert_spv, shaders::frag_spv,
                                      {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
                                      VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA);
        canvas_.submit([&](VkCommandBuffer commands) { wait(commands, host::draw.barriers); });
        const auto record = [&](VkCommandBuffer commands) {
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
            vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, bindings_.layout, 0, 1, &bindings_.set,
                                    0, nullptr);
            vkCmdDrawIndirect(commands, buffers_.at(host::draw.count_slot), 0, 1, 0);
        };
        canvas_.draw(record, path);
    }

  private:
    void add(unsigned slot, VkDescriptorType type, VkDeviceSize bytes) {
        buffers_[slot] =
            canvas_.zeroed(bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                      VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
        list_.push_back({slot, type, buffers_[slot]});
    }

    void wait(VkCommandBuffer commands, unsigned slot, VkPipelineStageFlags stage, VkAccessFlags access) const {
        const VkBufferMemoryBarrier barrier = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                               nullptr,
                                               VK_ACCESS_MEMORY_WRITE_BIT,
                                               access,
                                               VK_QUEUE_FAMILY_IGNORED,
                                               VK_QUEUE_FAMILY_IGNORED,
                                               buffers_.at(slot),
                                               0,
                                               VK_WHOLE_SIZE};
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, stage, 0, 0, nullptr, 1, &barrier, 0,
                             nullptr);
    }

    void wait(VkCommandBuffer commands, vfx::host::Barriers barriers) const {
        for (const auto [slot, use] : barriers) {
            switch (use) {
            case vfx::host::Use::read:
                wait(commands, slot, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT);
                break;
            case vfx::host::Use::write:
                wait(commands, slot, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                     VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT);
                break;
            case vfx::host::Use::count:
                wait(commands, slot, VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT, VK_ACCESS_INDIRECT_COMMAND_READ_BIT);
                break;
            case vfx::host::Use::draw:
                wait(commands, slot, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_SHADER_READ_BIT);
                break;
            }
        }
    }

    template <class Stored> void update(VkCommandBuffer commands, unsigned slot, const Stored& stored) const {
        wait(commands, slot, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT);
        vkCmdUpdateBuffer(commands, buffers_.at(slot), 0, sizeof stored, &stored);
        wait(commands, slot, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_UNIFORM_READ_BIT);
    }

    void dispatch(VkCommandBuffer commands, const vfx::host::Pass& pass) const {
        for (unsigned repeat = 0; repeat < pass.repeats; ++repeat) {
            update(commands, host::pass_slot, repeat);
            wait(commands, pass.barriers);
            if (pass.count_slot == vfx::host::no_slot) {
                vkCmdDispatch(commands, pass.groups, 1, 1);
            } else {
                vkCmdDispatchIndirect(commands, buffers_.at(pass.count_slot), 0);
            }
        }
    }

    Canvas& canvas_;
    std::map<unsigned, VkBuffer> buffers_; ///< By slot.
    std::vector<Binding> list_;
    Bindings bindings_{};
    std::vector<VkPipeline> kernels_;
};

} // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: embers OUT.ppm\n", stderr);
        return 2;
    }
    try {
        Canvas canvas;
        const Frame frame(canvas);
        canvas.submit([&](VkCommandBuffer commands) { frame.run(commands, true, {}); });
        for (unsigned number = 0; number < steps; ++number) {
            canvas.submit([&](VkCommandBuffer commands) { frame.run(commands, false, {.number = number}); });
        }
        frame.draw(argv[1]);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 1;
    }
    return 0;
}
