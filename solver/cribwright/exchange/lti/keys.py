"""The RSA key with which a sitting signs its requests to the platform."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from pylti1p3.registration import Registration

_PEM = serialization.Encoding.PEM


def new_private_key() -> str:
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    return key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()).decode()


@lru_cache(maxsize=4)
def loaded(private_key: str) -> rsa.RSAPrivateKey:
    """Loading checks the key, which takes far longer than a signature."""
    key = serialization.load_pem_private_key(private_key.encode(), password=None)
    assert isinstance(key, rsa.RSAPrivateKey)
    return key


def public_pem(private_key: str) -> str:
    key = loaded(private_key).public_key()
    return key.public_bytes(_PEM, serialization.PublicFormat.SubjectPublicKeyInfo).decode()


def public_jwk(private_key: str) -> Mapping[str, Any]:
    return Registration.get_jwk(public_pem(private_key))
