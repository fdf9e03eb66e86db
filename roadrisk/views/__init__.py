"""Results as sentences, tables, charts and maps, for pages and commands alike. No Streamlit here."""
