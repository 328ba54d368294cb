#include "support/sandbox.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>

#include <regex>

namespace testing::manual {
namespace {

std::string page(const std::filesystem::path& name) { return vfxgen::read_text(project_file(name), 1U << 20U); }

TEST_CASE("the tutorial's commands do what it says", "[cli]") {
    const Sandbox box;
    std::string file;
    std::string fence;
    std::string text;
    std::string output;
    for (const std::string& line : vfxgen::split(page("docs/tutorial.md"), '\n')) {
        if (line.starts_with("Save this as `")) {
            file = vfxgen::split(line, '`')[1];
        } else if (line == "```" && fence != "```sh") {
            box.write(std::exchange(file, ""), std::exchange(text, ""));
        } else if (fence == "```sh" && line != "```") {
            const Run run = box.run("VFXGEN_BUILD=$(dirname " + vfxgen::shell_quote(VFXGEN_PROGRAM) + ")/..; " + line);
            INFO(line << '\n' << run.out << run.err);
            REQUIRE(run.status == (line.ends_with("# exits 1") ? 1 : 0));
            output += run.out;
        } else if (!fence.empty() && line != "```") {
            text += line + "\n";
        }
        fence = line == "```" ? "" : line.starts_with("```") ? line : fence;
    }
    CHECK_THAT(output, Catch::Contains("flicker.vfx.hpp:7:") && Catch::Contains("not portable") &&
                           Catch::EndsWith(", in vertices of 40 bytes\n"));
}

TEST_CASE("the command line's page names every option", "[cli]") {
    const std::string help =
        Sandbox().must("for c in gen verify eval render preview bake streams; do vfxgen $c --help; done");
    const std::string text = page("docs/cli.md") + "--output";
    const std::regex option("--[a-z-]+");
    REQUIRE(std::regex_search(help, option));
    for (std::sregex_iterator found(help.begin(), help.end(), option); found != std::sregex_iterator(); ++found) {
        INFO(found->str());
        CHECK(text.find(found->str()) != std::string::npos);
    }
}

TEST_CASE("every link in the manual leads to a file", "[cli]") {
    const std::string missing = Sandbox().must(R"sh(cd "$PROJECT" && for page in README.md docs/*.md; do
        grep -o '](\([^)#: ]*\)[)#]' "$page" | cut -c3- | tr -d ')#' | while read -r link; do
            [ -e "$(dirname "$page")/$link" ] || echo "$page: $link"; done; done)sh");
    CHECK(missing.empty());
}

} // namespace
} // namespace testing::manual
