"""Fonts and text sizes for scenes."""

from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontMetricsF

from skyview.ui.drawing.scene import Font


@cache
def qt_font(font: Font) -> QFont:
    made = QFont()
    made.setPixelSize(font.pixels)
    made.setBold(font.bold)
    made.setItalic(font.italic)
    if font.spacing:  # as a share of a capital's width, since Qt multiplies an absolute one by a printer's resolution
        made.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 100 + 100 * font.spacing / (0.7 * font.pixels))
    # Unhinted text is equally wide at every pixel ratio and on paper, so one placement serves all.
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return made


@cache
def metrics(font: Font) -> QFontMetricsF:
    return QFontMetricsF(qt_font(font))


@lru_cache(maxsize=8192)
def text_size(text: str, font: Font) -> tuple[float, float]:
    return metrics(font).horizontalAdvance(text), metrics(font).height()
