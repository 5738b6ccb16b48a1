"""The reader: one module a stage, with no TensorFlow. The JavaScript and the Java mirror it file for file."""
