// The labelled cuts of a calibration, one a row, to be edited in place.
#pragma once

#include "core/calibrate/calibration.h"

#include <QTableWidget>

namespace chatter {

class CutTable : public QTableWidget {
    Q_OBJECT

public:
    CutTable();

    [[nodiscard]] const std::vector<LabelledCut>& cuts() const { return cuts_; }
    void add(std::span<const LabelledCut> cuts);
    void removeSelected();
    /// For each cut, why the method left it out, if it did. They go with the next edit.
    void setNotes(const QStringList& notes);
    void setInches(bool inches);

Q_SIGNALS:
    void edited();
    /// The cell has gone back to what it held.
    void refused(const QString& cause);

private:
    void showCut(int row);
    void take(const QTableWidgetItem& cell);
    /// Returns why the text is refused, or nothing.
    QString takeNumber(LabelledCut& cut, int column, const QString& text) const;

    std::vector<LabelledCut> cuts_;
    bool inches_ = false;
};

} // namespace chatter
