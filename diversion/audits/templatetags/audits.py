from django import template

from diversion.audits.wording import length_of, standing_of

register = template.Library()
register.filter("standing", standing_of)
register.filter("length_of", length_of)
