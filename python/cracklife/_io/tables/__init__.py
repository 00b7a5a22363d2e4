"""The reader of tables in text files, workbooks and data frames, and of their headings."""
