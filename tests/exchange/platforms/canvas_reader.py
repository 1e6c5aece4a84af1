"""Reads and marks a QTI package as Canvas does, having checked it against QTI 1.2's content models."""

import io
import zipfile
from dataclasses import dataclass
from decimal import Decimal

from lxml import etree

# The order and number of children that QTI 1.2 allows, among the elements that Canvas uses.
TESTS = "(and | or | other | varequal | vargte | varlte)+"
CHILDREN = {
    "questestinterop": "(assessment)",
    "assessment": "(qtimetadata*, section+)",
    "section": "(selection_ordering?, (item | section)*)",
    "selection_ordering": "(selection*)",
    "selection": "(selection_number?, selection_extension?)",
    "selection_extension": "(points_per_item)",
    "qtimetadata": "(qtimetadatafield+)",
    "qtimetadatafield": "(fieldlabel, fieldentry)",
    "item": "(itemmetadata?, presentation?, resprocessing*, itemfeedback*)",
    "itemmetadata": "(qtimetadata*)",
    "presentation": "(material | response_lid | response_str)+",
    "material": "(mattext+)",
    "response_lid": "(render_choice | render_fib)",
    "response_str": "(render_choice | render_fib)",
    "render_choice": "(response_label*)",
    "render_fib": "(response_label*)",
    "response_label": "(material*)",
    "resprocessing": "(outcomes, respcondition+)",
    "outcomes": "(decvar+)",
    "respcondition": "(conditionvar, setvar*, displayfeedback*)",
    "conditionvar": TESTS,
    "and": TESTS,
    "or": TESTS,
    "itemfeedback": "(flow_mat | material)+",
    "flow_mat": "(material+)",
}
LEAVES = """selection_number points_per_item fieldlabel fieldentry mattext decvar setvar displayfeedback
    other varequal vargte varlte"""
IDENT, TITLE = "ident CDATA #REQUIRED", "title CDATA #IMPLIED"
ATTRIBUTES = {
    "assessment section item itemfeedback": f"{IDENT} {TITLE}",
    "response_lid response_str": f"{IDENT} rcardinality (Single | Multiple | Ordered) #IMPLIED",
    "response_label": IDENT,
    "render_fib": "fibtype (String | Integer | Decimal | Scientific) #IMPLIED",
    "mattext": "texttype CDATA #IMPLIED",
    "decvar": "varname CDATA #IMPLIED vartype (Integer | Decimal) #IMPLIED minvalue CDATA #IMPLIED "
    "maxvalue CDATA #IMPLIED",
    "respcondition": "continue (Yes | No) #IMPLIED",
    "setvar": "varname CDATA #IMPLIED action (Set | Add) #IMPLIED",
    "displayfeedback": "feedbacktype (Response | Solution | Hint) #IMPLIED linkrefid CDATA #REQUIRED",
    "varequal vargte varlte": "respident CDATA #REQUIRED",
}
GRAMMAR = etree.DTD(
    io.StringIO(
        "".join(f"<!ELEMENT {name} {model}>" for name, model in CHILDREN.items())
        + "".join(f"<!ELEMENT {name} (#PCDATA)>" for name in LEAVES.split())
        + "".join(f"<!ATTLIST {name} {rule}>" for names, rule in ATTRIBUTES.items() for name in names.split())
    )
)


@dataclass
class Item:
    title: str
    kind: str
    points: float
    text: str
    feedback: str
    ranges: list
    options: dict  # text: whether it is right

    def marks(self, typed):
        if self.options:
            return self.points * self.options[typed]
        number = Decimal(f"{float(typed):.4f}")  # as the quiz page rewrites it
        return self.points * any(low <= number <= high for low, high in self.ranges)


@dataclass
class Group:
    pick: int
    points: float
    items: list


@dataclass
class Quiz:
    title: str
    settings: dict
    entries: list

    def asked(self):
        return {entry.title: entry for entry in self.entries if entry.kind != "text_only_question"}


def _parsed(content):
    root = etree.fromstring(content)
    for node in root.iter():
        node.tag = etree.QName(node).localname
    etree.cleanup_namespaces(root)
    return root


def _item(node):
    fields = {field[0].text: field[1].text for field in node.iter("qtimetadatafield")}
    text = node.findtext("presentation/material/mattext")
    assert len(text) <= 16 * 1024, "Canvas would discard the text"
    # Whatever its score, every answer that is listed is right.
    ranges = []
    for either in node.iterfind("resprocessing/respcondition/conditionvar/or"):
        exact = Decimal(either.findtext("varequal"))
        margin = Decimal(either.findtext("and/varlte")) - exact
        assert Decimal(either.findtext("and/vargte")) == exact - margin
        ranges.append((exact - margin, exact + margin))
    right = node.xpath("resprocessing/respcondition[setvar > 0]/conditionvar/varequal/text()")
    options = {
        label.findtext("material/mattext"): label.get("ident") in right
        for label in node.iterfind("presentation/response_lid/render_choice/response_label")
    }
    feedback = node.findtext("itemfeedback[@ident='general_fb']/flow_mat/material/mattext", "")
    assert len(feedback) <= 5 * 1024, "Canvas would refuse to save the question"
    points = float(fields["points_possible"])
    return Item(node.get("title"), fields["question_type"], points, text, feedback, ranges, options)


def _entry(node):
    if node.tag == "item":
        return _item(node)
    assert node.find("section") is None, "Canvas would show every inner section to every student"
    pick, points = (node.findtext(f".//{tag}") for tag in ("selection_number", "points_per_item"))
    return Group(int(pick), float(points), [_item(item) for item in node.iterchildren("item")])


def read_canvas(content):
    """The quizzes, and the other files that the manifest lists."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    manifest = _parsed(archive.read("imsmanifest.xml"))
    resources = {node.get("identifier"): node for node in manifest.iter("resource")}
    paths = {ident: node.find("file").get("href") for ident, node in resources.items()}
    assert sorted(archive.namelist()) == sorted(["imsmanifest.xml", *paths.values()])
    quizzes, files, idents = [], {}, []
    for ident, resource in resources.items():
        if resource.get("type") == "webcontent":
            files[paths[ident]] = archive.read(paths[ident])
        elif resource.get("type") == "imsqti_xmlv1p2":
            root = _parsed(archive.read(paths[ident]))
            GRAMMAR.assertValid(root)
            idents += root.xpath("//item/@ident")
            settings = _parsed(archive.read(paths[resource.find("dependency").get("identifierref")]))
            assert settings.get("identifier") == root[0].get("ident")
            entries = [_entry(node) for node in root.find("assessment/section")]
            quizzes.append(Quiz(root[0].get("title"), {node.tag: node.text for node in settings}, entries))
    assert len(set(idents)) == len(idents), "one item would overwrite another"
    return quizzes, files
