"""The portable core of the reader. The JavaScript and the Java mirror it file for file."""
