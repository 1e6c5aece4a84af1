{# The back of a paper's last sheet in the print file. It is not one of the paper's numbered pages. #}
{% extends "document.typ" %}
{% block footer %}
#let page-footer = text(size: 0.82em, {{ document.footer | string }})
{% endblock %}
