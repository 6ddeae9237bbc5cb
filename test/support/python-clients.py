"""Calls a server with Azure's and Google's Python clients, and prints what they got as JSON."""
import json
import sys

import grpc
from azure.ai.translation.text import TextTranslationClient
from azure.ai.translation.text.models import TranslateInputItem, TranslationTarget
from azure.core.credentials import AzureKeyCredential
from azure.core.exceptions import HttpResponseError
from google.api_core.exceptions import GoogleAPICallError
from google.auth.credentials import AnonymousCredentials
from google.cloud import translate_v2, translate_v3
from google.cloud.translate_v3.services.translation_service import transports

URL, GRPC_PORT, TEXT = sys.argv[1:]
PARENT = "projects/demo/locations/us-central1"


def azure() -> dict:
    client = TextTranslationClient(endpoint=URL, credential=AzureKeyCredential("unused"), region="any")

    def translate(**options: str) -> str:
        item = TranslateInputItem(text=TEXT, language="en", targets=[TranslationTarget(language="ru", **options)])
        return client.translate(body=[item])[0].translations[0].text

    result = {"text": translate(), "language": client.get_supported_languages().translation["ru"].name}
    try:
        translate(profanity_action="Marked")
    except HttpResponseError as error:
        result["refusal"] = error.status_code
    return result


def google_v3(transport: transports.TranslationServiceTransport, folder: str) -> dict:
    client = translate_v3.TranslationServiceClient(transport=transport)
    reply = client.translate_text(parent=PARENT, contents=[TEXT], source_language_code="en", target_language_code="ru")
    batch = {
        "parent": PARENT,
        "source_language_code": "en",
        "target_language_codes": ["ru"],
        "input_configs": [{"gcs_source": {"input_uri": "gs://in/a.txt"}}],
        "output_config": {"gcs_destination": {"output_uri_prefix": f"gs://out/{folder}/"}},
    }
    result = {
        "text": reply.translations[0].translated_text,
        "batch": client.batch_translate_text(batch).result(timeout=60).translated_characters,
    }
    try:
        client.translate_text(parent=PARENT, contents=[TEXT], target_language_code="?")
    except GoogleAPICallError as error:
        result["refusal"] = error.reason
    return result


def google_v2() -> str:
    client = translate_v2.Client(credentials=AnonymousCredentials(), client_options={"api_endpoint": URL})
    return client.translate(TEXT, source_language="en", target_language="ru")["translatedText"]


over_grpc = transports.TranslationServiceGrpcTransport(channel=grpc.insecure_channel(f"127.0.0.1:{GRPC_PORT}"))
over_rest = transports.TranslationServiceRestTransport(host=URL, credentials=AnonymousCredentials(), url_scheme="http")
results = {"azure": azure(), "grpc": google_v3(over_grpc, "grpc"), "rest": google_v3(over_rest, "rest"), "v2": google_v2()}
print(json.dumps(results))
