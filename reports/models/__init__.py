from .firm import Firm
from .issuing import FrozenError, IssuedReport, ProjectReport, ReportJob, Scope

__all__ = ["Firm", "FrozenError", "IssuedReport", "ProjectReport", "ReportJob", "Scope"]
