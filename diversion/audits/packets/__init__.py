"""PDFs to hand over: one episode for an audit, or a period for a committee."""
