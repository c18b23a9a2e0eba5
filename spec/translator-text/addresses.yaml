# Operations sit at the root of these hosts. On a resource's own host they take the resource prefix.
hosts:
  api.cognitive.microsofttranslator.com: Global
  api-nam.cognitive.microsofttranslator.com: United States
  api-eur.cognitive.microsofttranslator.com: Europe
  api-apc.cognitive.microsofttranslator.com: Asia Pacific
# The regions that the document lists for multi-service keys. Azure has added more since.
regions: [australiaeast, brazilsouth, canadacentral, centralindia, centralus, centraluseuap, eastasia, eastus,
          eastus2, francecentral, japaneast, japanwest, koreacentral, northcentralus, northeurope,
          southafricanorth, southcentralus, southeastasia, uksouth, westcentralus, westeurope, westus, westus2]
