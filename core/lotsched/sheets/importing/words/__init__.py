"""The words that the importer knows, as data: for headers, for the names of sheets, and for what cells say."""
