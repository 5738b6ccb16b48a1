"""Users' pictures and documents, as grey pages."""
