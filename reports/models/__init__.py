from .firm import Firm

__all__ = ["Firm"]
