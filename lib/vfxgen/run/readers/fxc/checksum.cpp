#include "vfxgen/run/readers/fxc/checksum.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace vfxgen::readers::fxc {
namespace {

using Md5State = std::array<std::uint32_t, 4>;
constexpr std::size_t md5_block_words = 16;

void add_md5_block(Md5State& state, const std::uint32_t* block) {
    constexpr std::array rotations{7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21};
    auto [a, b, c, d] = state;
    for (std::size_t i = 0; i < 4 * md5_block_words; ++i) {
        const std::size_t round = i / md5_block_words;
        const std::array mixes{(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)};
        const std::array places{i, 5 * i + 1, 3 * i + 5, 7 * i};
        const auto sine = static_cast<std::uint32_t>(std::fabs(std::sin(static_cast<double>(i + 1))) * 0x1p32);
        const std::uint32_t sum = a + mixes[round] + sine + block[places[round] % md5_block_words];
        a = d;
        d = c;
        c = b;
        b += std::rotl(sum, rotations[4 * round + i % 4]);
    }
    state = {state[0] + a, state[1] + b, state[2] + c, state[3] + d};
}

} // namespace

/// It is MD5 with another padding: the last block starts with the length in bits, and ends with a word made from it.
void update_checksum(std::string& container) {
    constexpr std::size_t checksum_offset = 4;
    constexpr std::size_t contents_offset = checksum_offset + sizeof(Md5State);
    const std::size_t size = container.size() - contents_offset;
    const auto bits = static_cast<std::uint32_t>(8 * size);

    const std::string marked = container.substr(contents_offset) + '\x80';
    std::vector<std::uint32_t> words((marked.size() + 3) / 4);
    std::memcpy(words.data(), marked.data(), marked.size());
    std::size_t last_block = size / 4 / md5_block_words * md5_block_words;
    if (words.size() - last_block > md5_block_words - 2) {
        last_block += md5_block_words;
        words.resize(last_block);
    }
    words.insert(words.begin() + static_cast<std::ptrdiff_t>(last_block), bits);
    words.resize(last_block + md5_block_words);
    words.back() = (bits >> 2U) | 1U;

    Md5State state{0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
    for (std::size_t at = 0; at < words.size(); at += md5_block_words) {
        add_md5_block(state, &words[at]);
    }
    std::memcpy(&container[checksum_offset], state.data(), sizeof state);
}

} // namespace vfxgen::readers::fxc
