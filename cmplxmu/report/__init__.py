"""Tables, pictures, the HTML page and field files."""
