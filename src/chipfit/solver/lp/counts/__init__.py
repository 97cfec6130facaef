"""The relaxation over counts: small, and strengthened by cuts. It suits tall chips."""
