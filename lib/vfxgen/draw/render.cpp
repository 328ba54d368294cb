#include "vfxgen/draw/render.hpp"

#include "vfxgen/draw/reference.hpp"
#include "vfxgen/draw/scenery.hpp"
#include "vfxgen/draw/target_draw.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/support/text.hpp"

#include <charconv>
#include <cmath>

namespace vfxgen::draw {
namespace {

using Painter = std::function<gpu::Frame(Inputs)>;

Painter on_cpu(const targets::Unit& unit, const cpu::NativeModule& native, const vulkan::Device& device) {
    return [&unit, reference = Reference(unit, native),
            catcher = FragmentCatcher(device, unit.pipeline)](Inputs inputs) mutable {
        constexpr std::uint32_t band_pixels = 8192;
        for (const pipeline::StageFunction& stage : unit.pipeline.computes) {
            reference.compute(stage, inputs);
        }
        const Words triangles = reference.triangles(inputs);
        gpu::Frame frame = inputs.backdrop;
        // A band at a time, since every layer of a particle cloud is kept until it is shaded.
        for (gpu::Draw band{.row_count = band_pixels / frame.width}; band.first_row < frame.height;
             band.first_row += band.row_count) {
            const Fragments fragments = catcher.run(triangles, inputs.backdrop, band);
            paint_pixels(fragments, reference.pixels(inputs, fragments), frame);
        }
        return frame;
    };
}

Painter on_device(const readers::Written& written, const Host& host, const readers::Reader& reader,
                  compiler::GeometryForm form, const vulkan::Device& device) {
    const targets::Unit& unit = written.unit();
    const targets::Target& target = reader.target();
    compiler::require_form(unit, form, target);
    const bool pulled = form == compiler::GeometryForm::Pull ||
                        (form == compiler::GeometryForm::Any && find_hindrance(unit, target, false, device.info()));
    if (const std::optional<Error> hindrance = find_hindrance(unit, target, pulled, device.info())) {
        throw Error(*hindrance);
    }
    const auto program_for = by_variant(unit.pipeline, [&, pulled](const pipeline::Variant& variant) {
        const auto read = [&](const pipeline::Entry& entry) {
            return reader.read_entry(unit, written.entry_file(target, entry), entry, variant).binary;
        };
        std::vector<std::pair<vulkan::Kernel, std::uint32_t>> kernels;
        for (const pipeline::Entry& entry : unit.pipeline.entries) {
            if (entry.stage() == ir::Stage::Compute && target.has_entry(unit.pipeline, entry)) {
                kernels.emplace_back(vulkan::Kernel(device, read(entry)), unit.pipeline.group_count(entry.source));
            }
        }
        return std::pair(kernels, link_stages(device, unit.pipeline, target, pulled, read));
    });
    return [&host, program_for](Inputs inputs) {
        auto& [kernels, draw] = program_for(inputs);
        Packed packed = host.pack(inputs);
        for (auto& [kernel, groups] : kernels) {
            kernel.dispatch(packed.bindings, groups);
        }
        draw.draw(inputs, packed, inputs.backdrop);
        return std::move(inputs.backdrop);
    };
}

double sweep_number(const std::string& text) {
    double number = 0;
    const std::from_chars_result read = std::from_chars(text.data(), text.data() + text.size(), number);
    if (read.ec != std::errc() || read.ptr != text.data() + text.size() || !std::isfinite(static_cast<float>(number))) {
        fail(ExitStatus::BadInput, "--sweep needs a number, not '{}'", text);
    }
    return number;
}

/// NAME=VALUE for each frame.
std::vector<std::string> read_sweep(const std::string& text) {
    constexpr double max_frames = 64;
    const std::size_t equals = text.find('=');
    const std::vector<std::string> range = split(text.substr(equals + 1), ':');
    std::vector<std::string> frames = split(text.substr(equals + 1), ';');
    const double count = range.size() == 3 ? sweep_number(range[2]) : static_cast<double>(frames.size());
    if (equals == std::string::npos || count < 2 || count > max_frames || count != std::trunc(count)) {
        fail(ExitStatus::BadInput, "--sweep takes NAME=FROM:TO:COUNT or NAME=A;B;C, for 2 to {} frames", max_frames);
    }
    frames.resize(static_cast<std::size_t>(count));
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const double share = static_cast<double>(i) / (count - 1);
        frames[i] =
            text.substr(0, equals + 1) +
            (range.size() == 3 ? fmt::format("{:.4g}", std::lerp(sweep_number(range[0]), sweep_number(range[1]), share))
                               : frames[i]);
    }
    return frames;
}

pictures::Picture averaged(const gpu::Frame& frame, std::uint32_t side) {
    pictures::Picture picture{frame.width / side, frame.height / side,
                              std::vector<pictures::Float4>(frame.color.size() / side / side)};
    for (std::size_t i = 0; i < frame.color.size(); ++i) {
        const std::size_t row = i / frame.width / side;
        const std::size_t column = i % frame.width / side;
        pictures::Float4& sum = picture.pixels[row * picture.width + column];
        for (std::size_t channel = 0; channel < sum.size(); ++channel) {
            sum[channel] += std::clamp(frame.color[i][channel], 0.0F, 1.0F) / static_cast<float>(side * side);
        }
    }
    return picture;
}

} // namespace

pictures::Picture render(const Request& request) {
    const compiler::Program program = compiler::load(request.path, request.configuration);
    const targets::Unit& unit = program.unit;
    if (!unit.pipeline.fragment) {
        fail_at(request.path, "there is nothing to draw; an effect needs a VFX_VERTEX and a VFX_FRAGMENT function");
    }
    const std::vector<std::string> captions =
        request.sweep.empty() ? std::vector<std::string>{""} : read_sweep(request.sweep);
    const auto [width, height] =
        request.settings.size.value_or(request.sweep.empty() ? default_picture_size : std::array{320U, 240U});
    if (std::max(width, height) * request.supersample > max_picture_side ||
        captions.size() * width * height > std::size_t{max_picture_side} * max_picture_side) {
        fail(ExitStatus::BadInput, "a picture or sheet has at most {0}x{0} samples; use a smaller --size",
             max_picture_side);
    }
    const auto inputs_for =
        [&, size = std::array{width * request.supersample, height * request.supersample}](const std::string& change) {
            Settings settings = request.settings;
            if (change.starts_with("time=")) {
                settings.time = static_cast<float>(sweep_number(change.substr(5)));
            } else if (!change.empty()) {
                settings.assignments.push_back(change);
            }
            return Scenery(unit, settings).inputs({size});
        };
    // Bad settings are reported before the slow work.
    Inputs first = inputs_for(captions[0]);

    const bool is_source = request.target == "source";
    const targets::Targets wanted =
        is_source ? targets::Targets{} : readers::runnable({&targets::target_named(request.target)}, request.generated);
    const readers::Column reader = is_source ? nullptr : readers::built_in_reader(*wanted[0]);
    const bool is_native = is_source || reader->engine() == readers::Engine::Cpu;
    const readers::Written written(program, wanted, request.generated);
    const Host host(unit, is_native && !is_source ? written.cpp() : written.fresh_cpp(),
                    request.generated.empty() ? cpu::run_trusted : cpu::run_isolated);
    const std::optional<cpu::NativeModule> source =
        is_source ? std::optional(cpu::NativeModule(program.source, unit.module)) : std::nullopt;
    const vulkan::Device device(request.device, request.configuration.on_stuck);
    const Painter paint = is_native ? on_cpu(unit, source ? *source : host.native(), device)
                                    : on_device(written, host, *reader, request.geometry, device);
    std::vector<pictures::Picture> frames;
    try {
        for (const std::string& change : captions) {
            frames.push_back(
                averaged(paint(frames.empty() ? std::exchange(first, {}) : inputs_for(change)), request.supersample));
            if (request.settings.is_linear) {
                pictures::encode_srgb(frames.back().pixels);
            }
        }
    } catch (const cpu::Stopped& stop) {
        throw Error(ExitStatus::CheckFailed,
                    fmt::format("{}: error: a stage {}; `vfxgen verify` names the line", request.path, stop.what()));
    }
    return request.sweep.empty() ? std::move(frames[0]) : pictures::contact_sheet(frames, captions);
}

} // namespace vfxgen::draw
