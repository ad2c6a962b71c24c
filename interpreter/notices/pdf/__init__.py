"""Reads PDFs. It knows a closed list of drawings and annotations, and doubts any other."""
