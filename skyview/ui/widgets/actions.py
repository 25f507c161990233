"""Short ways to make actions, controls and rows."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QHBoxLayout, QLayout, QMenu, QPushButton, QToolBar, QWidget

from skyview.paths import bundled

Widget = TypeVar("Widget", bound=QWidget)


@cache
def named_icon(name: str) -> QIcon:
    return QIcon(str(bundled(f"resources/icons/{name}.svg")))


def add_action(
    menu: QMenu, title: str, slot: Callable[..., object], *keys: str, icon: str = "", checkable: bool = False
) -> QAction:
    """A checkable action passes its state to `slot`; a plain one passes nothing."""
    action = menu.addAction(title)
    action.setCheckable(checkable)
    action.setShortcuts([QKeySequence(key) for key in keys])
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(action.iconText() + f" ({shortcut})" * bool(shortcut))
    if icon:
        action.setIcon(named_icon(icon))
        action.setIconVisibleInMenu(False)
    action.triggered.connect((lambda checked: slot(checked)) if checkable else lambda: slot())
    return action


def button(title: str, slot: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(title, autoDefault=False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: slot())
    return made


def row_of(*parts: QWidget | QLayout | None) -> QHBoxLayout:
    """None is a stretch."""
    row = QHBoxLayout()
    row.setSpacing(6)
    for part in parts:
        if part is None:
            row.addStretch(1)
        elif isinstance(part, QLayout):
            row.addLayout(part)
        else:
            row.addWidget(part)
    return row


def group_of(*parts: QWidget | QLayout | None) -> QWidget:
    """A row that can be shown and hidden as one."""
    group, row = QWidget(), row_of(*parts)
    row.setContentsMargins(0, 0, 0, 0)
    group.setLayout(row)
    return group


def named(widget: Widget, name: str) -> Widget:
    """Gives a control that has no label beside it the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def choice(name: str, *titles: str) -> QComboBox:
    box = named(QComboBox(), name)
    box.addItems(titles)
    return box


def number_box(name: str, low: float, high: float, value: float, unit: str = "", decimals: int = 0) -> QDoubleSpinBox:
    """It reports a typed value only when typing is finished."""
    box = named(QDoubleSpinBox(suffix=unit, decimals=decimals), name)
    box.setRange(low, high)
    box.setValue(value)
    box.setToolTip(name)
    box.setKeyboardTracking(False)
    return box


def tool_bar(name: str, icon_size: int = 18) -> QToolBar:
    """`name` chooses its look in the style sheet."""
    bar = QToolBar(movable=False, iconSize=QSize(icon_size, icon_size))
    bar.setObjectName(name)
    return bar
