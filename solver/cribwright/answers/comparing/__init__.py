"""Whether two numbers, or two formulae, agree."""
