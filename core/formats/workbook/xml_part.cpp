#include "core/formats/workbook/xml_part.h"

#include "core/base/error.h"

#include <expat.h>
#include <fmt/core.h>

namespace chatter {
namespace {

constexpr std::size_t xmlBytesAtOnce = 64 * 1024;
/// Expat holds a tag whole, and each open element.
constexpr std::size_t longestTagOrText = 1U << 20U;
constexpr std::size_t deepestElement = 64;

std::string_view withoutPrefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

} // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
    for (const char** pair = pairs_; pair[0] != nullptr; pair += 2) {
        if (withoutPrefix(pair[0]) == name) {
            return pair[1];
        }
    }
    return {};
}

template <typename Work>
void XmlPart::guarded(void* self, const Work& work) {
    XmlPart& part = *static_cast<XmlPart*>(self);
    try {
        if (!part.failure_) {
            work(part);
        }
    } catch (...) {
        part.failure_ = std::current_exception();
        XML_StopParser(part.parser_, XML_FALSE);
    }
}

XmlPart::XmlPart(ZipMember member, XmlEvents events)
    : member_(std::move(member)), events_(std::move(events)), parser_(XML_ParserCreate(nullptr)) {
    if (parser_ == nullptr) {
        throw std::bad_alloc();
    }
    XML_SetUserData(parser_, this);
    XML_SetStartElementHandler(parser_, [](void* self, const char* name, const char** attributes) {
        guarded(self, [=](XmlPart& part) {
            if (++part.depth_ > deepestElement) {
                part.refuse("its elements are nested too deep");
            }
            part.text_.clear();
            part.bytesSinceTag_ = 0;
            if (part.events_.start) {
                part.events_.start(withoutPrefix(name), XmlAttributes(attributes));
            }
        });
    });
    XML_SetEndElementHandler(parser_, [](void* self, const char* name) {
        guarded(self, [=](XmlPart& part) {
            --part.depth_;
            if (part.events_.end) {
                part.events_.end(withoutPrefix(name), part.text_);
            }
            part.text_.clear();
        });
    });
    XML_SetCharacterDataHandler(parser_, [](void* self, const char* text, int length) {
        guarded(self, [=](XmlPart& part) { part.text_.append(text, static_cast<std::size_t>(length)); });
    });
    XML_SetStartDoctypeDeclHandler(parser_, [](void* self, const char*, const char*, const char*, int) {
        guarded(self, [](const XmlPart& part) {
            part.refuse("it declares a document type, which no workbook does");
        });
    });
}

XmlPart::~XmlPart() {
    XML_ParserFree(parser_);
}

bool XmlPart::feed() {
    if (ended_) {
        return false;
    }
    const std::string bytes = member_.read(xmlBytesAtOnce);
    ended_ = bytes.size() < xmlBytesAtOnce;
    bytesSinceTag_ += bytes.size();
    const XML_Status status =
        XML_Parse(parser_, bytes.data(), static_cast<int>(bytes.size()), ended_ ? 1 : 0);
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    if (status != XML_STATUS_OK) {
        refuse(XML_ErrorString(XML_GetErrorCode(parser_)));
    }
    if (bytesSinceTag_ > longestTagOrText) {
        refuse("a tag or text is longer than 1 MiB");
    }
    return !ended_;
}

void XmlPart::feedAll() {
    while (feed()) {
    }
}

void XmlPart::refuse(std::string_view cause) const {
    throw Error(fmt::format("{}, byte {}: the workbook is damaged: {}; save it again", member_.place(),
                            XML_GetCurrentByteIndex(parser_), cause));
}

} // namespace chatter
