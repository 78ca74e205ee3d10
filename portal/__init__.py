"""The site: settings, servers, accounts and the pages that span subjects."""
