#include "core/formats/arrays/hdf5_child.h"

#include "core/base/child_process.h"
#include "core/base/error.h"
#include "core/formats/input_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <utility>

namespace chatter {
namespace {

/// Several of MATLAB's chunks, so that few are inflated twice.
constexpr std::uint64_t valuesAtOnce = 32'768;
/// A damaged file can send HDF5 round in circles. A sound one is listed at far more than this many bytes a
/// second.
constexpr std::chrono::seconds leastPatience(10);
constexpr std::uint64_t slowestListing = 1'000'000;

Error crashOn(const std::filesystem::path& path) {
    return Error(
        fmt::format("{}: the file is damaged: the HDF5 library crashed or hung on it", path.string()));
}

/// Writes the values that a `fields` function names.
struct Packer {
    std::string& bytes;

    void operator()(std::uint64_t number) const {
        bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
    }
    void operator()(double number) const { (*this)(std::bit_cast<std::uint64_t>(number)); }
    void operator()(const std::string& text) const {
        (*this)(text.size());
        bytes += text;
    }
    void operator()(const std::vector<std::string>& texts) const {
        (*this)(texts.size());
        std::ranges::for_each(texts, *this);
    }
};

/// Reads them back, and believes no length.
struct Unpacker {
    std::string_view& bytes;
    const std::filesystem::path& path;

    [[nodiscard]] std::string_view take(std::uint64_t count) const {
        if (count > bytes.size()) {
            throw crashOn(path);
        }
        return std::exchange(bytes, bytes.substr(count)).substr(0, count);
    }
    [[nodiscard]] std::uint64_t number() const {
        std::uint64_t value = 0;
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }
    void operator()(std::uint64_t& value) const { value = number(); }
    void operator()(double& value) const { value = std::bit_cast<double>(number()); }
    void operator()(std::string& text) const { text = take(number()); }
    void operator()(std::vector<std::string>& texts) const {
        for (std::uint64_t left = number(); left > 0; --left) {
            (*this)(texts.emplace_back());
        }
    }
};

void variableFields(auto& variable, const auto& field) {
    field(variable.scope);
    field(variable.name);
    field(variable.rows);
    field(variable.columns);
    field(variable.stored);
    field(variable.texts);
    field(variable.ownRateHz);
    field(variable.ownUnits);
    field(variable.ownNames);
}

/// The child's side. An empty question asks for the list.
struct Hdf5Server {
    std::filesystem::path path;
    OpenHdf5 open;
    Hdf5File file;

    std::string operator()(std::string_view question) {
        if (question.empty()) {
            return list();
        }
        const Unpacker in{question, path};
        const PatchReader& reader = file.readers.at(in.number());
        const std::vector<double> values =
            reader({in.number(), in.number(), in.number(), in.number()}).value_or(std::vector<double>());
        return values.empty() ? ""
                              : std::string(reinterpret_cast<const char*>(values.data()),
                                            values.size() * sizeof(double));
    }

    std::string list() {
        std::string answer;
        const Packer out{answer};
        try {
            file = open(path);
            out(std::string());
        } catch (const Error& error) {
            out(std::string(error.what()));
        }
        out(file.catalogue.warnings);
        for (std::size_t index = 0; index < file.readers.size(); ++index) {
            variableFields(file.catalogue.variables[index], out);
            out(std::uint64_t{file.readers[index] ? 1U : 0U});
        }
        return answer;
    }
};

struct RemoteMatrix {
    std::shared_ptr<const ChildProcess> child;
    std::uint64_t index = 0;
    std::uint64_t rows = 0;
    std::uint64_t columns = 0;
    std::string place;
};

/// The values from the top of this column on.
ColumnSource valuesFrom(const RemoteMatrix& matrix, std::uint64_t column) {
    const auto more = [matrix, column,
                       row = std::uint64_t{0}](std::span<std::vector<double>> queues) mutable {
        const std::uint64_t rows = matrix.rows;
        const std::uint64_t height = std::min(rows - row, valuesAtOnce);
        const std::uint64_t width =
            rows < matrix.columns
                ? std::min(std::max<std::uint64_t>(valuesAtOnce / rows, 1), matrix.columns - column)
                : 1;
        std::string question;
        std::ranges::for_each(std::array{matrix.index, row, column, height, width}, Packer{question});
        const std::string bytes = matrix.child->ask(question).value_or("");
        if (bytes.empty() || bytes.size() != height * width * sizeof(double)) {
            throw Error(fmt::format("{}, row {}, column {}: the values from here on are damaged",
                                    matrix.place, row + 1, column + 1));
        }
        queues[0].resize(queues[0].size() + height * width);
        std::memcpy(std::span(queues[0]).last(height * width).data(), bytes.data(), bytes.size());
        row = (row + height) % rows;
        column += row == 0 ? width : 0;
    };
    return sharedColumns(1, more).front();
}

} // namespace

Catalogue listInChild(const std::filesystem::path& path, OpenHdf5 open) {
    const std::chrono::seconds patience =
        leastPatience + std::chrono::seconds(InputFile(path).size() / slowestListing);
    const auto child = std::make_shared<const ChildProcess>(Hdf5Server{path, open}, patience);
    const std::string answer = child->ask({}).value_or("");
    std::string_view rest = answer;
    const Unpacker in{rest, path};
    std::string failure;
    in(failure);
    if (!failure.empty()) {
        throw Error(failure);
    }
    Catalogue catalogue;
    in(catalogue.warnings);
    for (std::uint64_t index = 0; !rest.empty(); ++index) {
        Variable& variable = catalogue.variables.emplace_back();
        variableFields(variable, in);
        if (in.number() == 0) {
            continue;
        }
        const RemoteMatrix matrix{child, index, variable.rows, variable.columns,
                                  fmt::format("{}, variable \"{}\"", path.string(), variable.fullName())};
        variable.readHead(valuesFrom(matrix, 0));
        variable.open = [matrix](std::size_t columns) {
            std::vector<ColumnSource> sources;
            while (sources.size() < columns) {
                sources.push_back(valuesFrom(matrix, sources.size()));
            }
            return sources;
        };
    }
    return catalogue;
}

} // namespace chatter
