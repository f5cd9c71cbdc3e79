"""What a column's name suggests. The patterns match names as `words_of` spells them."""

import re
import unicodedata

LABEL = re.compile(
    r"(is |true )?(label|class|target|y|outlier|anomaly|anomalous|fraud|ground truth)(e?s)?"
    r"( flag| true)?|.+ label"
)
# An annotation, which may be a second label.
OUTCOME = re.compile(
    r"(.+ )?(label|class|target|outlier|anomal\w+|fraud\w*|change ?point|attack|malicious|fault"
    r"|faulty|failure|defect\w*|outcome|diagnosis|churn|annotation|truth)( .+)?"
)
# Names that do not say what was measured, under which classes may be a verdict on the row.
VERDICT = re.compile(
    r"(.+ )?(status|state|result|flag(ged)?|alarm|alert|error|bad|ok|type|kind|category|group|code)"
    r"|.|(column|col|var|feature|[a-z]) ?\d+"
)
DATE = re.compile(r"(.+ )?(date|datetime|timestamp)( .+)?")
TIME = re.compile(r"(.+ )?(time|ts|epoch|at)")
# Unlike `response_time`, these tell when and not how long.
CLOCK = re.compile(r"((start|end|event|arrival|frame|sim|simulation) )?(time|ts|epoch)|.+ (ts|at)")
MAYBE_CLOCK = re.compile(r"(elapsed|relative) time|time .+")

_NUMBERED_THINGS = (
    "account|acct|acc|application|badge|batch|bill|booking|card|case|cc|check|cheque|claim|client"
    "|contract|cust|customer|device|doc|document|emp|employee|flight|invoice|item|licen[cs]e|loan"
    "|lot|member|mobile|order|part|passenger|passport|patient|phone|po|policy|product|receipt"
    "|ref|reference|registration|roll|routing|sample|security|serial|session|student|ticket"
    "|tracking|transaction|user|voucher"
)
ID = re.compile(
    rf"(.+ )?(id|uuid|guid)|id .+|({_NUMBERED_THINGS})id|index( level \d+)?|idx|unnamed \d+"
    r"|(row|serial|record|line) ?(no|nr|num|number|id|names?)"
)
# These also name a musical key, nitric oxide or a production line.
ID_IF_DISTINCT = re.compile(r"key|no|nr|row|serial|record|line")
CODE = re.compile(
    r"(.+ )?(zip( ?code|\d)?|post(al)? ?code|plz|fips|(tele)?phone|fax|ssn|iban|isbn|ean|upc|gtin"
    r"|sku|imei|barcode)"
)
NUMBERED_THING = re.compile(rf"(.+ )?({_NUMBERED_THINGS}) ?(no|nr|nbr|num|number|code|key|ref)")
# As often a count or a quantity as a code: `children_num`, `atomic_number`.
NUMBERED = re.compile(r".+ (no|nr|nbr|num|number|key)|(.+ )?port")
CATEGORY_CODE = re.compile(r"(.+ )?(code|cd)")
# Words that make a quantity of any name: `lines_of_code`, `days_since_date`, `id_count`.
QUANTITY = re.compile(
    r"(n|num|number|no|count of|total|sum|mean|avg|average) .+"
    r"|(.+ )?(count|cnt|total|sum|mean|avg|diff|delta|days|rate|ratio|share|wave number)"
    r"|(.+ )?(per|of code|to date|since|until|reynolds|rayleigh)( .+)?"
)
# Whole numbers under these names are not taken for ids or codes.
MEASUREMENT = re.compile(
    r"(.+ )?(amount|price|cost|salary|income|revenue|sales|balance|value|bytes|size|length|weight"
    r"|area|volume|population|distance|duration|time|pressure|energy|views|age|depth|height"
    r"|temp|temperature|dose|speed|load)( .+)?"
)


def words_of(name: str) -> str:
    """Return "customer id" for customerID, Customer_Id and so on, and "order no" for Order #."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    numbered = re.sub(r"#\s*$", " no", spaced)
    return re.sub(r"[\W_]+", " ", numbered).strip().casefold()
