"""Spreadsheet files of any format as rows of cells, with nothing known yet of what they mean."""
