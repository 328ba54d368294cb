#include "support/sandbox.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>

#include <algorithm>

namespace language_rules_test {
namespace {

namespace fs = std::filesystem;

struct Example {
    std::size_t line;
    std::string code;
};

/// Effects are fenced as `cpp`, and host code as `c++`.
std::vector<Example> examples_in(const std::string& page, const std::string& fence = "cpp") {
    std::vector<Example> examples;
    bool inside = false;
    std::size_t number = 0;
    for (const std::string& line : vfxgen::split(page, '\n')) {
        ++number;
        if (vfxgen::trim(line).starts_with("```")) {
            inside = vfxgen::trim(line) == "```" + fence;
            if (inside) {
                examples.push_back({number, ""});
            }
        } else if (inside) {
            examples.back().code += line + "\n";
        }
    }
    return examples;
}

std::vector<fs::path> manual_pages() {
    std::vector<fs::path> pages{testing::project_file("README.md")};
    for (const fs::directory_entry& entry : fs::directory_iterator(testing::project_file("docs"))) {
        // The tutorial's files include each other, and it has a test of its own.
        if (entry.path().extension() == ".md" && entry.path().stem() != "tutorial") {
            pages.push_back(entry.path());
        }
    }
    std::ranges::sort(pages);
    return pages;
}

testing::Run compile_example(const std::string& code) {
    const testing::Sandbox box;
    box.write("example.vfx.hpp", code.find("#include") == std::string::npos ? testing::effect_source(code) : code);
    return box.run("vfxgen gen example.vfx.hpp -o out");
}

TEST_CASE("every example in the manual compiles", "[language]") {
    std::size_t count = 0;
    for (const fs::path& page : manual_pages()) {
        for (const Example& example : examples_in(vfxgen::read_text(page, std::size_t{1} << 20U))) {
            const testing::Run run = compile_example(example.code);
            INFO("the block at " << page.string() << ':' << example.line << '\n' << run.err);
            CHECK(run.status == 0);
            ++count;
        }
    }
    CHECK(count > 0);
}

TEST_CASE("the manual's host code compiles against its first effect", "[language]") {
    const std::string page = vfxgen::read_text(testing::project_file("docs/effects.md"), std::size_t{1} << 20U);
    const testing::Sandbox box;
    box.write("puff.vfx.hpp", examples_in(page).at(0).code);
    box.write("main.cpp",
              "#include \"puff.gen.hpp\"\nvoid upload(unsigned, const void*, unsigned long);\nint main() {\n" +
                  examples_in(page, "c++").at(0).code + "}\n");
    box.must(
        R"(vfxgen gen puff.vfx.hpp -o . --targets cpp && g++ -std=c++20 -I "$PROJECT/lib" -fsyntax-only main.cpp)");
}

TEST_CASE("a broken example is found, and host code is skipped", "[language]") {
    const std::vector<Example> examples =
        examples_in("```c++\nint main() {}\n```\n\n```cpp\nVFX_EXPORT void f() { throw 1; }\n```\ntext\n");
    REQUIRE(examples.size() == 1);
    CHECK(examples[0].line == 5);
    CHECK_THAT(compile_example(examples[0].code).err, Catch::Contains("exceptions are not supported"));
}

} // namespace
} // namespace language_rules_test
