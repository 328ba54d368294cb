#include "vfxgen/assets/pictures/animation.hpp"

#include "vfxgen/support/error.hpp"

#include <gif_lib.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <memory>
#include <utility>

namespace vfxgen::pictures {
namespace {

/// The last entry of the palette marks a pixel that is as in the frame before, which packs well.
constexpr int unchanged_entry = 255;
using Palette = std::array<GifColorType, unchanged_entry + 1>;
using Color = std::array<int, 3>;

void require_gif(int status) {
    if (status != GIF_OK) {
        fail(ExitStatus::Environment, "cannot make the GIF");
    }
}

int distance_to(const GifColorType& entry, Color color) {
    const Color gap{entry.Red - color[0], entry.Green - color[1], entry.Blue - color[2]};
    return gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
}

GifByteType nearest_entry(const Palette& palette, Color color) {
    const auto* found = std::ranges::min_element(palette.begin(), palette.begin() + unchanged_entry, {},
                                                 [&](const GifColorType& entry) { return distance_to(entry, color); });
    return static_cast<GifByteType>(found - palette.begin());
}

/// giflib chooses among colours of five bits, which would band a dark sky. So each entry then moves to the mean of the
/// pixels that are nearest to it, a few times over.
Palette choose_palette(const Animation& animation) {
    constexpr std::size_t wanted_samples = 60'000;
    constexpr int refinements = 4;
    const std::size_t pixels = std::size_t{animation.width} * animation.height;
    const std::size_t stride = (pixels * animation.frames.size() / wanted_samples) | 1U;
    std::array<std::vector<GifByteType>, 3> channels;
    for (std::size_t i = 0; i < pixels * animation.frames.size(); i += stride) {
        for (std::size_t channel = 0; channel < 3; ++channel) {
            channels[channel].push_back(animation.frames[i / pixels][i % pixels * 3 + channel]);
        }
    }
    Palette palette{};
    int size = unchanged_entry;
    std::vector<GifByteType> entries(channels[0].size());
    require_gif(GifQuantizeBuffer(static_cast<unsigned>(entries.size()), 1, &size, channels[0].data(),
                                  channels[1].data(), channels[2].data(), entries.data(), palette.data()));

    for (int round = 0; round < refinements; ++round) {
        std::vector<std::pair<Color, int>> sums(palette.size());
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const Color color{channels[0][i], channels[1][i], channels[2][i]};
            auto& [sum, count] = sums[nearest_entry(palette, color)];
            sum = {sum[0] + color[0], sum[1] + color[1], sum[2] + color[2]};
            ++count;
        }
        for (std::size_t i = 0; i < sums.size(); ++i) {
            const auto mean = [&](std::size_t channel) {
                // An entry that nothing is near starts again from some pixel.
                const auto& [sum, count] = sums[i];
                return count == 0 ? channels[channel][i * entries.size() / sums.size()]
                                  : static_cast<GifByteType>((sum[channel] + count / 2) / count);
            };
            palette[i] = {mean(0), mean(1), mean(2)};
        }
    }
    return palette;
}

/// A fixed pattern dithers, since spreading errors would make still parts crawl.
class Indexer {
public:
    explicit Indexer(const Palette& palette) : palette_(palette), known_(std::size_t{1} << 24U, unchanged_entry) {}

    std::vector<GifByteType> entries_of(const std::vector<unsigned char>& frame, std::uint32_t width) {
        constexpr std::array<std::array<int, 2>, 2> pattern{{{-2, 1}, {2, -1}}};
        std::vector<GifByteType> entries(frame.size() / 3);
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const auto channel = [&](std::size_t which) {
                return std::clamp(frame[3 * i + which] + pattern[i / width % 2][i % width % 2], 0, UCHAR_MAX);
            };
            const Color color{channel(0), channel(1), channel(2)};
            const int packed = (color[0] * 256 + color[1]) * 256 + color[2];
            GifByteType& entry = known_[static_cast<std::size_t>(packed)];
            entry = entry == unchanged_entry ? nearest_entry(palette_, color) : entry;
            entries[i] = entry;
        }
        return entries;
    }

private:
    const Palette& palette_;
    std::vector<GifByteType> known_; ///< By colour.
};

void put_endless_loop(GifFileType* file) {
    constexpr std::string_view application = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> for_ever{1, 0, 0};
    require_gif(EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE));
    require_gif(EGifPutExtensionBlock(file, application.size(), application.data()));
    require_gif(EGifPutExtensionBlock(file, for_ever.size(), for_ever.data()));
    require_gif(EGifPutExtensionTrailer(file));
}

void put_frame(GifFileType* file, const Animation& animation, std::vector<GifByteType> entries) {
    // In hundredths of a second. Browsers take less than 2 for 10.
    const auto delay = static_cast<int>(std::clamp(std::round(animation.seconds_each * 100), 2.0F, 65'535.0F));
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, delay, unchanged_entry};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    require_gif(EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    require_gif(EGifPutImageDesc(file, 0, 0, static_cast<int>(animation.width), static_cast<int>(animation.height),
                                 false, nullptr));
    require_gif(EGifPutLine(file, entries.data(), static_cast<int>(entries.size())));
}

} // namespace

void Animation::add(const Picture& frame) {
    width = frame.width;
    height = frame.height;
    frames.push_back(rgb_bytes(frame));
}

std::string encode_gif(const Animation& animation) {
    std::string bytes;
    const auto append = [](GifFileType* file, const GifByteType* data, int size) {
        static_cast<std::string*>(file->UserData)->append(data, data + size);
        return size;
    };
    const auto close = [](GifFileType* file) { EGifCloseFile(file, nullptr); };
    std::unique_ptr<GifFileType, decltype(close)> file(EGifOpen(&bytes, append, nullptr), close);
    require_gif(file ? GIF_OK : GIF_ERROR);

    Palette palette = choose_palette(animation);
    const ColorMapObject colors{static_cast<int>(palette.size()), CHAR_BIT, false, palette.data()};
    EGifSetGifVersion(file.get(), true);
    require_gif(EGifPutScreenDesc(file.get(), static_cast<int>(animation.width), static_cast<int>(animation.height),
                                  CHAR_BIT, 0, &colors));
    put_endless_loop(file.get());

    Indexer indexer(palette);
    std::vector<GifByteType> shown(std::size_t{animation.width} * animation.height, unchanged_entry);
    for (const std::vector<unsigned char>& frame : animation.frames) {
        std::vector<GifByteType> entries = indexer.entries_of(frame, animation.width);
        for (std::size_t i = 0; i < entries.size(); ++i) {
            entries[i] = std::exchange(shown[i], entries[i]) == entries[i] ? unchanged_entry : entries[i];
        }
        put_frame(file.get(), animation, std::move(entries));
    }
    file.reset();
    return bytes;
}

} // namespace vfxgen::pictures
