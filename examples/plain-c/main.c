#include <stdio.h>

#include "account.h"

/* Works with any kind of account. */
static void spend(Account *account)
{
  Audited *audited = SOD_CONVERT(Audited, account);
  int paid = 0;

  while (Account_withdraw(account, 40)) paid++;
  printf("%s (%s) made %d payments\n", account->acct.owner,
         SOD_CLASSOF(account)->cls.name, paid);
  if (audited) printf("the auditor saw %d attempts\n", audited->audit.count);
}

int main(void)
{
  SOD_DECL(Account, ada, KWARGS(K(owner, "Ada") K(balance, 100L)));
  Business *mill = SOD_MAKE(Business, KWARGS(K(owner, "Mill") K(balance, 50L) K(limit, 60L)));

  if (!mill) return 1;
  spend(ada);
  spend(BUSINESS__CONV_ACCT(mill));
  sod_teardown(ada);
  sod_destroy(mill);
  return 0;
}
