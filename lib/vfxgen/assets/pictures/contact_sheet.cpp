#include "vfxgen/assets/pictures/picture.hpp"

// The header defines static functions, of which only one is needed.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb_easy_font.h>
#pragma GCC diagnostic pop

#include <algorithm>
#include <cmath>

namespace vfxgen::pictures {
namespace {

constexpr std::uint32_t sheet_gap = 4;
constexpr std::uint32_t caption_height = 14;
constexpr Float4 sheet_paper{0.08F, 0.08F, 0.09F, 1};
constexpr Float4 sheet_ink{0.88F, 0.88F, 0.9F, 1};

/// The font has only printable ASCII. Any other character becomes one question mark.
std::string printable(const std::string& caption) {
    std::string text;
    for (const char c : caption) {
        if ((static_cast<unsigned char>(c) & 0xc0U) != 0x80) {
            text += c >= ' ' && c <= '~' ? c : '?';
        }
    }
    return text;
}

/// Text beyond `width` is cut off.
void draw_caption(Picture& sheet, const std::string& caption, std::uint32_t left, std::uint32_t top,
                  std::uint32_t width, std::uint32_t scale) {
    struct Corner {
        float x, y, z;
        std::uint32_t color;
    };
    std::string text = printable(caption).substr(0, width);
    std::vector<std::array<Corner, 4>> strokes(16 * text.size());
    const int count = stb_easy_font_print(1, 3, text.data(), nullptr, strokes.data(),
                                          static_cast<int>(strokes.size() * sizeof(strokes[0])));
    strokes.resize(static_cast<std::size_t>(count));
    const auto scaled = [&](float at) { return static_cast<std::uint32_t>(at) * scale; };
    for (const auto& stroke : strokes) {
        for (std::uint32_t y = scaled(stroke[0].y); y < std::min(scaled(stroke[2].y), caption_height * scale); ++y) {
            for (std::uint32_t x = scaled(stroke[0].x); x < std::min(scaled(stroke[2].x), width); ++x) {
                sheet.pixels[std::size_t{top + y} * sheet.width + left + x] = sheet_ink;
            }
        }
    }
}

} // namespace

Picture contact_sheet(const std::vector<Picture>& frames, const std::vector<std::string>& captions) {
    if (frames.empty()) {
        return {};
    }
    const std::uint32_t width = std::ranges::max_element(frames, {}, &Picture::width)->width;
    const std::uint32_t height = std::ranges::max_element(frames, {}, &Picture::height)->height;
    const auto count = static_cast<std::uint32_t>(frames.size());
    const std::uint32_t columns = count <= 3 ? count : static_cast<std::uint32_t>(std::ceil(std::sqrt(count)));
    const std::uint32_t scale = width >= 320 ? 2 : 1;
    const std::uint32_t step_x = width + sheet_gap;
    const std::uint32_t step_y = height + (captions.empty() ? 0 : caption_height * scale) + sheet_gap;

    Picture sheet{columns * step_x + sheet_gap, (count + columns - 1) / columns * step_y + sheet_gap};
    sheet.pixels.assign(std::size_t{sheet.width} * sheet.height, sheet_paper);
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint32_t left = sheet_gap + i % columns * step_x;
        const std::uint32_t top = sheet_gap + i / columns * step_y;
        for (std::size_t y = 0; y < frames[i].height; ++y) {
            std::copy_n(frames[i].pixels.data() + y * frames[i].width, frames[i].width,
                        sheet.pixels.data() + (top + y) * sheet.width + left);
        }
        if (i < captions.size()) {
            draw_caption(sheet, captions[i], left, top + height, width, scale);
        }
    }
    return sheet;
}

} // namespace vfxgen::pictures
