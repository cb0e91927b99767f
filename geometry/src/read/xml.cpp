#include "xml.hpp"

#include "words.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <memory>
#include <utility>

// Expat opens no file or address by itself, and bounds the growth of entities.

namespace kerf {
namespace {

constexpr std::size_t max_xml_nesting = 256;
constexpr std::size_t max_xml_elements = 1'000'000;

class XmlBuilder {
public:
  XmlElement parse(std::string_view text) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](auto* self, const char* name, const char** attributes) {
          static_cast<XmlBuilder*>(self)->open(name, attributes);
        },
        [](auto* self, const char* /*name*/) { static_cast<XmlBuilder*>(self)->close(); });
    XML_SetCharacterDataHandler(parser_.get(), [](auto* self, const char* characters, int length) {
      static_cast<XmlBuilder*>(self)->open_.back().text.append(characters, length);
    });
    XML_SetExternalEntityRefHandler(parser_.get(),
                                    [](XML_Parser, const char*, const char*, const char*,
                                       const char*) { return static_cast<int>(XML_STATUS_ERROR); });
    // Editors leave blank lines before the declaration, which XML forbids.
    const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
    lines_before_ = line_of_offset(text, start) - 1;
    if (XML_Parse(parser_.get(), text.data() + start, static_cast<int>(text.size() - start), 1) !=
        XML_STATUS_OK) {
      const XML_Error code = XML_GetErrorCode(parser_.get());
      if (code == XML_ERROR_EXTERNAL_ENTITY_HANDLING) {
        throw line_error(line(), "an entity stands for another file, which is not loaded");
      }
      throw line_error(line(),
                       excess_.value_or(fmt::format("not valid XML: {}", XML_ErrorString(code))));
    }
    return std::move(open_.front().children.at(0));
  }

private:
  [[nodiscard]] std::size_t line() const {
    return lines_before_ + XML_GetCurrentLineNumber(parser_.get());
  }

  void open(const char* name, const char** attributes) {
    XmlElement& element = open_.emplace_back(XmlElement{name, line()});
    for (; *attributes != nullptr; attributes += 2) {
      element.attributes.emplace(attributes[0], attributes[1]);
    }
    if (++count_ > max_xml_elements || open_.size() > max_xml_nesting + 1) {
      excess_ = count_ > max_xml_elements
                    ? fmt::format("more than {} elements", max_xml_elements)
                    : fmt::format("nested more than {} deep", max_xml_nesting);
      XML_StopParser(parser_.get(), XML_FALSE);
    }
  }

  void close() {
    XmlElement element = std::move(open_.back());
    open_.pop_back();
    open_.back().children.push_back(std::move(element));
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::vector<XmlElement> open_{1}; ///< The document, and the elements that have not ended.
  std::size_t count_ = 0;
  std::size_t lines_before_ = 0;
  std::optional<std::string> excess_;
};

/// `renamed` goes from the prefixes that are declared further out to the usual ones.
void rename_prefixes(XmlElement& element, const XmlPrefixes& by_namespace, XmlPrefixes renamed) {
  constexpr std::string_view declares = "xmlns:";
  for (const auto& [name, value] : element.attributes) {
    if (name.starts_with(declares)) {
      const std::string prefix = name.substr(declares.size()) + ':';
      renamed.erase(prefix);
      if (const auto usual = by_namespace.find(value); usual != by_namespace.end()) {
        renamed[prefix] = usual->second;
      }
    }
  }
  const auto usual_name = [&](const std::string& name) {
    const auto found = renamed.find(std::string_view(name).substr(0, name.find(':') + 1));
    return found != renamed.end() ? found->second + name.substr(found->first.size()) : name;
  };
  element.name = usual_name(element.name);
  for (auto& [name, value] : std::exchange(element.attributes, {})) {
    element.attributes.emplace(usual_name(name), std::move(value));
  }
  for (XmlElement& child : element.children) {
    rename_prefixes(child, by_namespace, renamed);
  }
}

} // namespace

void use_usual_prefixes(XmlElement& root, const XmlPrefixes& by_namespace) {
  rename_prefixes(root, by_namespace, {});
}

XmlElement parse_xml(std::string_view text) { return XmlBuilder().parse(text); }

} // namespace kerf
