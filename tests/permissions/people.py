"""Who walks the portal, in the groups that the table names.

"The hospital", "the agency" and "the provider" own every record that the table points at.
"""

from diversion.policy.vocabulary import Role

NURSE = {"charge_nurse"}
PHYSICIAN = {"ed_physician"}
SUPERVISOR = {"house_supervisor"}
ADMINISTRATOR = {"administrator"}
SPECIALTY_LEAD = {"specialty_lead"}
TRAUMA_TEAM = {"trauma_surgeon", "trauma_director"}
SIGNERS = NURSE | PHYSICIAN | SUPERVISOR | ADMINISTRATOR | SPECIALTY_LEAD | TRAUMA_TEAM
MANAGER = {"hospital_manager"}
HOSPITAL = SIGNERS | MANAGER

OFFICER = {"duty_officer"}
AGENCY_MANAGER = {"agency_manager"}
AGENCY = OFFICER | AGENCY_MANAGER | {"reviewer"}

PROVIDER = {"provider_supervisor"}
VIEWER = {"viewer"}

assert set(Role) == HOSPITAL | AGENCY | PROVIDER | VIEWER, "A new role needs a place in the table."

# Each of these holds every role where they work. Roles only add to what a person may do, so what
# is closed to them is closed to each of those roles alone.
OTHER_HOSPITAL = {"other_hospital"}
OTHER_PROVIDER = {"other_provider"}
# At the agency next door, and at a hospital and a provider under it.
OTHER_AGENCY = {"other_agency"}
OTHERS = OTHER_HOSPITAL | OTHER_PROVIDER | OTHER_AGENCY

OPERATOR = {"operator"}
# Held every role at the hospital, the agency and the provider, and still has a session.
DEACTIVATED = {"deactivated"}
SIGNED_OUT = {"signed_out"}

NOBODY = set()
# Only these may read signers' names and free text.
CONFIDED = HOSPITAL | AGENCY
PROVIDERS = PROVIDER | OTHER_PROVIDER
STAFF_ANYWHERE = CONFIDED | OTHER_HOSPITAL | OTHER_AGENCY
SIGNED_IN = CONFIDED | PROVIDER | VIEWER | OTHERS | OPERATOR
ANONYMOUS = DEACTIVATED | SIGNED_OUT
ANYONE = SIGNED_IN | ANONYMOUS

# The operator manages every organization, and reads no diversion's record.
MANAGES_HOSPITAL = MANAGER | OPERATOR
MANAGES_AGENCY = AGENCY_MANAGER | OPERATOR
MANAGES_PROVIDER = PROVIDER | OPERATOR
MANAGES_ANY_AGENCY = MANAGES_AGENCY | OTHER_AGENCY
