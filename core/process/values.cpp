#include "core/process/values.h"

#include "core/base/text.h"
#include "core/wording/setup.h"

#include <fmt/core.h>

#include <cmath>
#include <limits>

namespace chatter {
namespace {

using Cause = std::optional<Message>;

double stiffnessPerMass(const Mode& mode) {
    return std::pow(naturalFrequency(mode), 2);
}

/// The shortest number whose product with `factor` is `stored`; the quotient may be a last digit off.
double shortestQuotient(double stored, double factor) {
    using Limits = std::numeric_limits<double>;
    const double quotient = stored / factor;
    for (int digits = 1; digits <= Limits::max_digits10; ++digits) {
        if (const double value = roundedToDigits(quotient, digits); value * factor == stored) {
            return value;
        }
    }
    for (const double towards : {Limits::lowest(), Limits::max()}) {
        if (const double value = std::nextafter(quotient, towards); value * factor == stored) {
            return value;
        }
    }
    return roundedToDigits(quotient, Limits::digits10);
}

Message choiceWords(const SetupKey& key) {
    Message words;
    for (const std::string_view choice : key.choices) {
        const Message word = fmt::format("\"{}\"", choice);
        words = words.empty() ? word : say::either(words, word);
    }
    return words;
}

/// A number in the key's unit, as the quantity that it is.
Message::Value quantityOf(double number, const SetupKey& key) {
    if (key.toSi == millimetre) {
        return Length{number * key.toSi};
    }
    if (key.toSi == mmPerMinute) {
        return FeedRate{number * key.toSi};
    }
    return key.unit == "m/min" ? Message::Value(CuttingSpeed{number * key.toSi}) : number;
}

/// Only for values that are in range.
struct FieldWriter {
    const SetupKey& key;
    std::span<const double> values;

    Cause operator()(std::vector<double>* field) const {
        field->clear();
        for (const double value : values) {
            field->push_back(value * key.toSi);
        }
        return std::nullopt;
    }

    Cause operator()(std::optional<Interval>* field) const {
        if (values.empty()) {
            field->reset();
        } else if (values.size() == 2 && values[0] <= values[1]) {
            *field = {values[0] * key.toSi, values[1] * key.toSi};
        } else {
            return say::mustBeTwoNumbers();
        }
        return std::nullopt;
    }

    template <typename Number>
    Cause operator()(std::optional<Number>* field) const {
        field->reset();
        return values.empty() ? std::nullopt : (*this)(&field->emplace());
    }

    template <typename Field>
    Cause operator()(Field field) const {
        if constexpr (std::is_same_v<Field, ChoiceField>) {
            if (values.empty() && field.optional) {
                field.write(field.member, ChoiceField::notGiven);
                return std::nullopt;
            }
        }
        if (values.size() != 1) {
            return say::mustBeOneNumber();
        }
        const double value = values.front();
        if constexpr (std::is_same_v<Field, ModalMass>) {
            field.mode->stiffness = value * stiffnessPerMass(*field.mode);
            field.mode->givenByMass = true;
        } else if constexpr (std::is_same_v<Field, double*>) {
            *field = value * key.toSi;
        } else if (value != std::floor(value)) {
            return say::mustBeWhole(value);
        } else if constexpr (std::is_same_v<Field, ChoiceField>) {
            field.write(field.member, static_cast<int>(value));
        } else {
            *field = static_cast<int>(value);
        }
        return std::nullopt;
    }
};

struct FieldReader {
    using Values = std::vector<double>;
    double toSi;

    Values operator()(double* field) const { return {shortestQuotient(*field, toSi)}; }

    template <typename Number>
    Values operator()(std::optional<Number>* field) const {
        return *field ? (*this)(&**field) : Values();
    }

    Values operator()(ModalMass field) const {
        return {shortestQuotient(field.mode->stiffness, stiffnessPerMass(*field.mode))};
    }

    Values operator()(std::vector<double>* field) const {
        Values values;
        for (const double value : *field) {
            values.push_back(shortestQuotient(value, toSi));
        }
        return values;
    }

    Values operator()(std::optional<Interval>* field) const {
        Values ends = *field ? Values{(*field)->low, (*field)->high} : Values();
        return (*this)(&ends);
    }

    Values operator()(int* field) const { return {static_cast<double>(*field)}; }

    Values operator()(ChoiceField field) const {
        const int word = field.read(field.member);
        return word == ChoiceField::notGiven ? Values() : Values{static_cast<double>(word)};
    }
};

} // namespace

std::optional<Message> storeValues(Setup& setup, std::size_t index, const SetupKey& key,
                                   std::span<const double> values) {
    for (const double value : values) {
        if (!key.choices.empty()) {
            if (!(value >= 0.0 && value < static_cast<double>(key.choices.size()))) {
                return say::mustBe(choiceWords(key));
            }
        } else if (!(value >= key.allowed.low && value <= key.allowed.high)) {
            return say::outOfRange(quantityOf(key.allowed.low, key), quantityOf(key.allowed.high, key),
                                   quantityOf(value, key));
        }
    }
    return std::visit(FieldWriter{key, values}, key.field(setup, index));
}

std::vector<double> storedValues(const Setup& setup, std::size_t index, const SetupKey& key) {
    Setup copy = setup;
    return std::visit(FieldReader{key.toSi}, key.field(copy, index));
}

double roundedToDigits(double value, int digits) {
    return parseNumber(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

} // namespace chatter
