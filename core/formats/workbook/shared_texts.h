// A workbook's texts, which its cells name by number. Numbers stored as text make them as many as the cells,
// so all but the first are kept in a temporary file.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace chatter {

class SharedTexts {
public:
    /// False past the limit of docs/limits.md, or if the temporary file cannot be written.
    [[nodiscard]] bool add(std::string_view text);
    /// Nothing if there is no such text. Call it after the last add().
    std::optional<std::string> at(std::size_t number);

private:
    struct Closer {
        void operator()(std::FILE* file) const;
    };

    std::size_t count_ = 0;
    std::string firstSlots_;
    std::unique_ptr<std::FILE, Closer> laterSlots_;
    std::optional<std::size_t> nextInFile_;
    std::vector<std::string> longTexts_; ///< which fit no slot
    std::size_t longBytes_ = 0;
};

} // namespace chatter
