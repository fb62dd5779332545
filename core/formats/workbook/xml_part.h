// One XML part of a workbook, parsed piece by piece as it is unpacked.
#pragma once

#include "core/formats/packed/zip_file.h"

#include <exception>
#include <functional>

struct XML_ParserStruct;

namespace chatter {

/// Names are without their prefix.
class XmlAttributes {
public:
    explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
    /// Empty if there is none.
    [[nodiscard]] std::string_view operator[](std::string_view name) const;

private:
    const char** pairs_;
};

/// Each may be empty, and may throw.
struct XmlEvents {
    std::function<void(std::string_view name, const XmlAttributes&)> start;
    /// With the text since the last tag.
    std::function<void(std::string_view name, std::string_view text)> end;
};

class XmlPart {
public:
    XmlPart(ZipMember member, XmlEvents events);
    XmlPart(const XmlPart&) = delete;
    XmlPart& operator=(const XmlPart&) = delete;
    ~XmlPart();

    /// Parses the next piece; false once all is parsed. Throws Error on damage.
    bool feed();
    void feedAll();

    [[nodiscard]] double progress() const { return member_.progress(); }
    [[noreturn]] void refuse(std::string_view cause) const;

private:
    template <typename Work>
    static void guarded(void* self, const Work& work);

    ZipMember member_;
    XmlEvents events_;
    XML_ParserStruct* parser_;
    std::string text_;
    std::exception_ptr failure_; ///< of an event, as it cannot pass through Expat
    std::size_t depth_ = 0;
    std::size_t bytesSinceTag_ = 0;
    bool ended_ = false;
};

} // namespace chatter
