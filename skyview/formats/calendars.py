"""Appointments as an iCalendar file."""

import datetime as dt
import re
import uuid
from collections.abc import Iterable
from typing import NamedTuple

from skyview.engine.errors import InputError
from skyview.version import VERSION


class Appointment(NamedTuple):
    """Times are the `utc` stamps of result rows."""

    title: str
    start_utc: str
    end_utc: str
    details: str = ""


def _datetime(stamp: str) -> dt.datetime:
    if not "1583" <= stamp[:4] <= "9999" or stamp[4] != "-":
        raise InputError("a calendar file holds only dates from 1583 to 9999")
    return dt.datetime.fromisoformat(f"{stamp[:17]}{min(stamp[17:19], '59')}Z")


def calendar_bytes(appointments: Iterable[Appointment], location: str) -> bytes:
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", f"-//skyview//skyview {VERSION}//EN")
    calendar.add("version", "2.0")
    for each in appointments:
        event, start, end = icalendar.Event(), _datetime(each.start_utc), _datetime(each.end_utc)
        # The same appointment gets the same name, so that importing a file twice does not double it.
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"{each.title} {each.start_utc} {location}")))
        event.add("dtstamp", dt.datetime.now(dt.UTC))
        event.add("dtstart", start)
        if end > start:
            event.add("dtend", end)
        for name, text in (("summary", each.title), ("description", each.details), ("location", location)):
            if text:
                event.add(name, re.sub(r"[\x00-\x08\x0b-\x1f]", " ", text))
        calendar.add_component(event)
    return bytes(calendar.to_ical())
