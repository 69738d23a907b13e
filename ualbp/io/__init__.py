"""Reading lines from files and tables, and the formats that read back."""
