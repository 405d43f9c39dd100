"""Charts of a `Result`. None of them knows the document, so any window can show them."""
