#include "reading.hpp"

#include <kerf/geometry/text.hpp>

namespace kerf::test {
namespace {

std::string decoded(std::string_view bytes) {
  return read_text_file(ScratchDir().write("a.txt", bytes), 1000);
}

template <class Unit> std::string encoded(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t k = 0; k < sizeof(Unit); ++k) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - k : k));
    }
  }
  return bytes;
}

} // namespace

BOOST_AUTO_TEST_SUITE(text_files)

BOOST_AUTO_TEST_CASE(every_encoding_gives_the_same_text) {
  const std::string clean = "Göttingen € 𝛼\n1 2\n";
  BOOST_TEST(decoded(clean) == clean);
  BOOST_TEST(decoded("\uFEFFGöttingen € 𝛼\r\n\uFEFF1 2\r\n\x1A") == clean);
  BOOST_TEST(decoded("Göttingen € 𝛼\r1 2\r\r\n") == clean);
  for (const bool big : {false, true}) {
    BOOST_TEST(decoded(encoded<char16_t>(u"\uFEFFGöttingen € 𝛼\r\n1 2\r\n", big)) == clean);
    BOOST_TEST(decoded(encoded<char16_t>(u"Göttingen € 𝛼\n1 2\n", big)) == clean);
    BOOST_TEST(decoded(encoded<char32_t>(U"\uFEFFGöttingen € 𝛼\n1 2\n", big)) == clean);
  }
  BOOST_TEST(decoded("G\xF6ttingen \x80") == "Göttingen €");
  BOOST_TEST(decoded("").empty());
}

BOOST_AUTO_TEST_CASE(a_declared_encoding_cannot_bring_what_is_not_unicode) {
  const std::string head = "<?xml encoding='UTF8'?>";
  BOOST_TEST(decoded(head + "\xF5\xA9\xA9\xA9") == head + "\u00F5\u00A9\u00A9\u00A9");
}

BOOST_AUTO_TEST_CASE(what_is_not_text_is_refused) {
  check_mentions(refusal([] { decoded(std::string("abcdef\ngh\0ijk", 13)); }), "line 2");
  check_mentions(refusal([] { decoded("\xFF\xFEx"); }), "damaged UTF-16");
  check_mentions(refusal([] { decoded(encoded<char16_t>(u"\uFEFFx\xD800x", true)); }), "UTF-16");
  check_mentions(refusal([] { decoded("\uFEFFx\n\xC0\x80"); }), "line 2: damaged UTF-8");
  check_mentions(refusal([] { decoded(std::string(1001, 'x')); }), "limit of 1000 bytes");
  const ScratchDir folder;
  check_mentions(refusal([&] { read_text_file(folder.path() / "absent", 9); }), "No such file");
  check_mentions(refusal([&] { read_text_file(folder.path(), 9); }), "Is a directory");
}

BOOST_AUTO_TEST_CASE(a_huge_geometry_file_is_refused_unread) {
  const ScratchDir folder;
  const auto file = folder.write("huge.csv", "");
  std::filesystem::resize_file(file, std::size_t{1} << 32);
  check_mentions(refusal([&] { read_geometry(file); }), "larger than the limit");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
