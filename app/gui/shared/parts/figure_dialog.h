// Asks for a figure's size, font and title, shows it as it will be, and saves it.
#pragma once

#include "widgets/plot/plot_picture.h"

#include <QDialog>
#include <QTimer>

#include <functional>

class QBoxLayout;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QPushButton;

namespace chatter {

class NoticeBar;
class ValueField;

/// Size, font and colours are remembered.
class FigureDialog : public QDialog {
public:
    FigureDialog(Plot& plot, bool inches, NoticeBar& notices, QWidget* parent);

    /// Adds a button that saves the plot's own numbers.
    void offerNumbers();

protected:
    using Content = std::function<std::string()>;

    /// As the user has set it.
    [[nodiscard]] virtual FigureStyle figureStyle() const;

    [[nodiscard]] QFormLayout& form() { return *form_; }
    void setTitle(const QString& title);
    /// `content` is asked for once the file is named.
    void offerTable(const QString& text, const QString& nameEnd, std::function<Content()> content);
    /// While there is a reason, nothing can be saved.
    void setWaiting(const QString& reason);

private:
    QLayout* createSize(bool inches);
    QLayout* createFont();
    void refresh() { rest_.start(); }
    void showPreview();
    void savePicture();
    void save(const QString& path, const Content& content);
    void resizeEvent(QResizeEvent* event) override;
    void done(int result) override;

    Plot& plot_;
    NoticeBar& notices_;
    FigureStyle style_;
    QString waiting_;
    QFormLayout* form_;
    QBoxLayout* buttons_;
    QLineEdit* title_;
    ValueField* points_;
    QLabel* preview_;
    QLabel* status_;
    std::vector<QPushButton*> savers_;
    QTimer rest_;
};

} // namespace chatter
