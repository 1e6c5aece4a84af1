"""The files of a QTI 1.2 package, in the form that Canvas itself exports."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from xml.etree.ElementTree import Element

from cribwright.exchange.platforms.canvas.items import FIGURE_FOLDER, Item
from cribwright.exchange.platforms.xml_tree import add, xml_bytes

_RESPONSE = "response1"
_FEEDBACK = "general_fb"
_FIRST_OPTION = 1001
_LONGEST_TITLE = 200  # Canvas keeps 255 characters


@dataclass(frozen=True, slots=True)
class Group:
    """Each student gets one of its items."""

    title: str
    items: tuple[Item, ...]

    @property
    def marks(self) -> float:
        return self.items[0].marks


@dataclass(frozen=True, slots=True)
class Quiz:
    ident: str
    title: str
    version: str  # follows the title, however long that is
    description: str  # HTML
    entries: tuple[Item | Group, ...]

    @property
    def name(self) -> str:
        return self.title[:_LONGEST_TITLE] + self.version


def package(quizzes: Sequence[Quiz], figures: Mapping[str, bytes]) -> bytes:
    manifest = Element(
        "manifest",
        xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1",
        identifier=f"{quizzes[0].ident}_manifest",
    )
    metadata = add(manifest, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(manifest, "organizations")
    resources = add(manifest, "resources")
    files: dict[str, bytes] = {}

    def include(path: str, content: bytes, ident: str, kind: str) -> Element:
        files[path] = content
        resource = add(resources, "resource", identifier=ident, type=kind, href=path)
        add(resource, "file", href=path)
        return resource

    for quiz in quizzes:
        ident, settings = quiz.ident, f"{quiz.ident}_settings"
        resource = include(f"{ident}/{ident}.xml", _assessment(quiz), ident, "imsqti_xmlv1p2")
        add(resource, "dependency", identifierref=settings)
        kind = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
        include(f"{ident}/assessment_meta.xml", _settings(quiz), settings, kind)
    for name, content in figures.items():
        include(f"{FIGURE_FOLDER}/{name}", content, name.removesuffix(".png"), "webcontent")
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for path, content in {"imsmanifest.xml": xml_bytes(manifest), **files}.items():
            entry = zipfile.ZipInfo(path)  # undated, so that the same seed gives the same bytes
            entry.external_attr = 0o100644 << 16
            zipped.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def _settings(quiz: Quiz) -> bytes:
    root = Element("quiz", xmlns="http://canvas.instructure.com/xsd/cccv1p0", identifier=quiz.ident)
    settings = {
        "title": quiz.name,
        "description": quiz.description,
        "shuffle_answers": "false",
        "scoring_policy": "keep_latest",
        "hide_results": "always",  # or the crib would appear as soon as the first student submits
        "quiz_type": "assignment",
        "points_possible": f"{sum(entry.marks for entry in quiz.entries):g}",
        "allowed_attempts": "1",
        "one_question_at_a_time": "false",
        "available": "false",
    }
    for tag, text in settings.items():
        add(root, tag, text)
    return xml_bytes(root)


def _assessment(quiz: Quiz) -> bytes:
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    assessment = add(root, "assessment", ident=quiz.ident, title=quiz.name)
    _add_metadata(assessment, cc_maxattempts="1")
    section = add(assessment, "section", ident="root_section")
    idents = (f"{quiz.ident}_{serial}" for serial in count(1))
    for entry in quiz.entries:
        if isinstance(entry, Item):
            _add_item(section, entry, next(idents))
            continue
        group = add(section, "section", ident=next(idents), title=entry.title)
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", "1")
        add(selection, "selection_extension/points_per_item", f"{entry.marks:g}")
        for item in entry.items:
            _add_item(group, item, next(idents))
    return xml_bytes(root)


def _add_metadata(parent: Element, **fields: str) -> None:
    metadata = add(parent, "qtimetadata")
    for label, entry in fields.items():
        field = add(metadata, "qtimetadatafield")
        add(field, "fieldlabel", label)
        add(field, "fieldentry", entry)


def _add_html(parent: Element, markup: str) -> None:
    add(parent, "material/mattext", f"<div>{markup}</div>", texttype="text/html")


def _add_item(section: Element, item: Item, ident: str) -> None:
    node = add(section, "item", ident=ident, title=item.title[:_LONGEST_TITLE])
    _add_metadata(
        add(node, "itemmetadata"), question_type=f"{item.kind}_question", points_possible=f"{item.marks:g}"
    )
    presentation = add(node, "presentation")
    _add_html(presentation, item.text)
    if item.kind == "text_only":
        return
    _add_response(presentation, item)
    processing = add(node, "resprocessing")
    add(processing, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    always = add(processing, "respcondition", **{"continue": "Yes"})
    add(always, "conditionvar/other")
    add(always, "displayfeedback", feedbacktype="Response", linkrefid=_FEEDBACK)
    for span in item.spans:
        either = add(_full_marks_if(processing), "or")
        add(either, "varequal", _decimal(span.centre), respident=_RESPONSE)
        both = add(either, "and")
        add(both, "vargte", _decimal(span.centre - span.margin), respident=_RESPONSE)
        add(both, "varlte", _decimal(span.centre + span.margin), respident=_RESPONSE)
    for number, option in enumerate(item.options, _FIRST_OPTION):
        if option in item.right_options:
            add(_full_marks_if(processing), "varequal", str(number), respident=_RESPONSE)
    _add_html(add(add(node, "itemfeedback", ident=_FEEDBACK), "flow_mat"), item.solution)


def _add_response(presentation: Element, item: Item) -> None:
    tag = "response_lid" if item.options else "response_str"
    response = add(presentation, tag, ident=_RESPONSE, rcardinality="Single")
    if item.options:
        choices = add(response, "render_choice")
        for number, option in enumerate(item.options, _FIRST_OPTION):
            label = add(choices, "response_label", ident=str(number))
            add(label, "material/mattext", option, texttype="text/plain")
    else:
        field = add(response, "render_fib", fibtype="Decimal" if item.spans else "String")
        add(field, "response_label", ident="answer1")


def _full_marks_if(processing: Element) -> Element:
    """The empty condition of a new rule."""
    rule = add(processing, "respcondition", **{"continue": "No"})
    condition = add(rule, "conditionvar")
    add(rule, "setvar", "100", action="Set", varname="SCORE")
    return condition


def _decimal(number: Decimal) -> str:
    return f"{number.normalize() or Decimal(0):f}"
