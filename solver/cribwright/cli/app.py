"""The list of commands. Each lives in a module of its own group."""

import typer

from cribwright.cli import demo
from cribwright.cli.mark import examining, marking, reporting, scanning
from cribwright.cli.platforms import exporting, lti
from cribwright.cli.sit import backup, build, documents, exam_day, serving
from cribwright.cli.write import authoring

app = typer.Typer(
    help="Write a problem's working once; get personal exam papers, cribs and fair marks.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _group() -> None:
    pass


app.command()(demo.demo)
app.command("list")(authoring.list_problems)
app.command()(authoring.solve)
app.command()(authoring.check)
app.command()(authoring.new)
app.command()(build.build)
app.command()(build.spare)
app.command()(scanning.scan)
app.command()(marking.mark)
app.command()(marking.remark)
app.command()(reporting.report)
app.command()(examining.override)
app.command()(examining.void)
app.command()(examining.log)
app.command()(examining.release)
app.command()(examining.gradebook)
app.command()(serving.serve)
app.command()(exam_day.extend)
app.command()(exam_day.move)
app.command()(backup.backup)
app.command()(documents.examples)
app.add_typer(exporting.export, name="export")
app.add_typer(lti.lti, name="lti")
