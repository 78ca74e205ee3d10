"""The site: settings, servers, accounts and the pages that span subjects."""

__version__ = "0.1.0"
